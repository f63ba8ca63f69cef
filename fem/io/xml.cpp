#include "fem/io/xml.hpp"

namespace elsa {

std::string escape_xml(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'') {
      escaped += "&#";
      escaped += std::to_string(static_cast<int>(c));
      escaped += ';';
    } else {
      const bool forbidden = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
      escaped += forbidden ? ' ' : c;
    }
  }
  return escaped;
}

}  // namespace elsa
