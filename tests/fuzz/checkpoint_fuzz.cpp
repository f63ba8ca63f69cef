// For libFuzzer: any bytes are a checkpoint or are refused, with a right checksum around them too.
#include <cstdint>
#include <stdexcept>

#include "apps/store/checkpoint.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  const std::string content = size > 24 ? bytes.substr(16, size - 24) : bytes;
  for (const std::string& file : {bytes, elsa::seal(content, 1), elsa::seal(content, 2)}) {
    try {
      encode(elsa::decode_checkpoint(file));
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  return 0;
}
