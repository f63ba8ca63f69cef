#include "fem/io/text.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <locale>
#include <ostream>

namespace elsa {
namespace {

constexpr std::string_view digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

void write_numbers_exactly(std::ostream& out) {
  out.imbue(std::locale::classic());
  out.precision(17);
}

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

std::string to_base64(std::string_view bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned group = 0;
    for (std::size_t k = i; k < i + 3; ++k) {
      group = group << 8U | (k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0U);
    }
    for (std::size_t k = 0; k < 4; ++k) {
      text += i + k <= bytes.size() ? digits[group >> (18 - 6 * k) & 63U] : '=';
    }
  }
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  std::array<unsigned, 256> values{};
  values.fill(64);
  for (unsigned i = 0; i < 64; ++i) values[static_cast<unsigned char>(digits[i])] = i;

  std::string bytes;
  unsigned group = 0;
  unsigned bits = 0;
  for (const unsigned char digit : text.substr(0, text.find('='))) {
    if (values[digit] == 64) return std::nullopt;
    group = group << 6U | values[digit];
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes += static_cast<char>(group >> bits);
  }
  return bytes;
}

void write_matrix_market(std::ostream& out, const SparseMatrix& matrix) {
  write_numbers_exactly(out);
  out << "%%MatrixMarket matrix coordinate real general\n";
  out << matrix.rows() << ' ' << matrix.cols() << ' ' << matrix.nonZeros() << '\n';
  for (int i = 0; i < matrix.rows(); ++i) {
    for (SparseMatrix::InnerIterator entry(matrix, i); entry; ++entry) {
      out << i + 1 << ' ' << entry.index() + 1 << ' ' << entry.value() << '\n';
    }
  }
}

void write_matrix_market(std::ostream& out, const Eigen::MatrixXd& matrix) {
  write_numbers_exactly(out);
  out << "%%MatrixMarket matrix array real general\n";
  out << matrix.rows() << ' ' << matrix.cols() << '\n';
  for (const double value : matrix.reshaped()) out << value << '\n';  // column after column
}

std::optional<double> parse_number(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string::npos) return std::nullopt;
  const bool has_plus = text[first] == '+' && text[first + 1] != '-';
  const char* end = text.data() + text.find_last_not_of(" \t") + 1;
  double value = 0;
  const auto [rest, error] = std::from_chars(text.data() + first + (has_plus ? 1 : 0), end, value);
  const bool underflows =
      error == std::errc::result_out_of_range && text.find('-', first + 1) != std::string::npos;
  if (rest != end || (error != std::errc() && !underflows) || !std::isfinite(value))
    return std::nullopt;
  return value;
}

}  // namespace elsa
