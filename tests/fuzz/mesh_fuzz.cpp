// For libFuzzer: any bytes are a mesh or are refused.
#include <cstdint>
#include <stdexcept>

#include "fem/io/mesh_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const elsa::Mesh mesh =
        elsa::examine_mesh_file({reinterpret_cast<const char*>(data), size}).mesh;
    if (!(area(mesh) > 0)) __builtin_trap();
    is_connected(mesh);
  } catch (const std::invalid_argument&) {
    return 0;
  }
  return 0;
}
