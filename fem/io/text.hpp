// Numbers, names, bytes and matrices as the text of a file.
#pragma once

#include <optional>
#include <sstream>
#include <string>

#include "fem/algebra.hpp"

namespace elsa {

/// With 17 digits and a decimal point, whatever the locale.
void write_numbers_exactly(std::ostream& out);

/// The parts one after another, with so many digits for each number.
template <int Digits = 6, class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  write_numbers_exactly(text);
  text.precision(Digits);
  (text << ... << parts);
  return text.str();
}

/// Text that stays text in XML and HTML, between tags or in a quoted attribute.
std::string escape_xml(const std::string& text);

/// By RFC 4648.
std::string to_base64(std::string_view bytes);

/// Nothing if the text has any other character.
std::optional<std::string> from_base64(std::string_view text);

/// The Matrix Market format, which Octave, MATLAB, Julia and SciPy can read.
void write_matrix_market(std::ostream& out, const SparseMatrix& matrix);
void write_matrix_market(std::ostream& out, const Eigen::MatrixXd& matrix);

/// A finite decimal number that fills the whole text, spaces aside. The locale does not matter.
std::optional<double> parse_number(const std::string& text);

}  // namespace elsa
