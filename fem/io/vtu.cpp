#include "fem/io/vtu.hpp"

#include <bit>
#include <cstdint>

#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// Binary data, after their length in bytes.
template <class Number>
void write_array(std::ostream& out, const char* type, const std::string& name, int components,
                 const std::vector<Number>& values) {
  const std::uint64_t length = values.size() * sizeof(Number);
  std::string bytes(reinterpret_cast<const char*>(&length), sizeof length);
  bytes.append(reinterpret_cast<const char*>(values.data()), length);
  out << "<DataArray type='" << type << "' Name='" << escape_xml(name) << "'";
  if (components > 1) out << " NumberOfComponents='" << components << "'";
  out << " format='binary'>" << to_base64(bytes) << "</DataArray>\n";
}

void write_field(std::ostream& out, const NamedField& field, std::size_t nodes) {
  const auto size = static_cast<std::size_t>(field.values.size());
  const int components = size == nodes ? 1 : 3;
  std::vector<double> interleaved(nodes * components, 0.0);
  for (std::size_t i = 0; i < size; ++i) {
    interleaved[i % nodes * components + i / nodes] = field.values[static_cast<Eigen::Index>(i)];
  }
  write_array(out, "Float64", field.name, components, interleaved);
}

}  // namespace

std::string to_vtu(const Space& space, const std::vector<NamedField>& fields) {
  constexpr std::uint8_t quadratic_triangle = 22;  // its nodes are in the order of fem/element.hpp
  std::vector<int> ends;
  for (int end = 6; end <= std::ssize(space.unknowns); end += 6) ends.push_back(end);
  Vector points(2 * space.size());
  for (int i = 0; i < space.size(); ++i) {
    points[i] = space.nodes[i].x();
    points[space.size() + i] = space.nodes[i].y();
  }

  std::ostringstream out;
  write_numbers_exactly(out);
  out << "<?xml version='1.0'?>\n<VTKFile type='UnstructuredGrid' version='1.0' byte_order='"
      << (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian")
      << "' header_type='UInt64'>\n<UnstructuredGrid>\n<Piece NumberOfPoints='" << space.size()
      << "' NumberOfCells='" << ends.size() << "'>\n<Points>\n";
  write_field(out, {"Points", points}, space.nodes.size());
  out << "</Points>\n<Cells>\n";
  write_array(out, "Int32", "connectivity", 1, space.unknowns);
  write_array(out, "Int32", "offsets", 1, ends);
  write_array(out, "UInt8", "types", 1, std::vector(ends.size(), quadratic_triangle));
  out << "</Cells>\n<PointData>\n";
  for (const NamedField& field : fields) write_field(out, field, space.nodes.size());
  out << "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return out.str();
}

std::string to_pvd(const std::vector<TimedFile>& series) {
  std::ostringstream out;
  write_numbers_exactly(out);
  out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (const TimedFile& entry : series) {
    out << "<DataSet timestep=\"" << entry.time << "\" file=\"" << escape_xml(entry.file)
        << "\"/>\n";
  }
  out << "</Collection>\n</VTKFile>\n";
  return out.str();
}

}  // namespace elsa
