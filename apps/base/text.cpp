#include "apps/base/text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>

namespace elsa {
namespace {

/// The fewest letters to add, drop or change. Case does not count.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[j - 1]));
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

/// In columns of a terminal: what fmt does not pad of a field as wide as the text has bytes.
std::size_t width(const std::string& text) {
  return 2 * text.size() - fmt::formatted_size("{:{}}", text, text.size());
}

}  // namespace

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> pieces(1);
  for (const char c : text) {
    if (c == separator) {
      pieces.emplace_back();
    } else {
      pieces.back() += c;
    }
  }
  return pieces;
}

std::string replace_all(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
    text.replace(at, from.size(), to);
    at += to.size();
  }
  return text;
}

std::string suggestion(const std::string& word, const std::vector<std::string>& choices) {
  if (choices.empty()) return "There are none to choose from.";
  const std::string start = word.substr(0, 64);
  const auto distance = [&](const std::string& choice) { return edit_distance(start, choice); };
  const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
  const bool is_near = distance(nearest) <= std::min<std::size_t>(2, start.size() / 2);
  if (is_near) return fmt::format("Did you mean {}?", in_quotes(nearest));
  return fmt::format("The choices are: {}.", fmt::join(choices, ", "));
}

bool differ_by_a_slip(std::string a, std::string b) {
  if (a == b || std::max(a.size(), b.size()) < 2) return false;
  for (std::string* text : {&a, &b})
    std::ranges::transform(*text, text->begin(), [](unsigned char c) { return std::tolower(c); });
  const auto start = std::ranges::mismatch(a, b).in1 - a.begin();
  a.erase(0, start);
  b.erase(0, start);
  for (; !a.empty() && !b.empty() && a.back() == b.back(); a.pop_back()) b.pop_back();
  if (!(a + b).empty() && (a + b).find_first_not_of("0123456789") == std::string::npos)
    return false;
  return (a.size() <= 1 && b.size() <= 1) || (a.size() == 2 && b == std::string{a[1], a[0]});
}

std::string printable(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::string in_quotes(const std::string& text) {
  const std::string shown = fmt::format("{:.80}", printable(text));
  return fmt::format("\"{}{}\"", shown, shown.size() < text.size() ? "..." : "");
}

bool is_alnum_or(char c, std::string_view signs) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || signs.find(c) != std::string::npos;
}

std::string shell_word(const std::string& text) {
  if (std::ranges::all_of(text, [](char c) { return is_alnum_or(c, "_-./=,"); })) return text;
  return fmt::format("'{}'", replace_all(text, "'", R"('\'')"));
}

std::string time_text(double t, double span) {
  const double more = std::abs(t) > span && span > 0 ? std::log10(std::abs(t) / span) : 0;
  return fmt::format("{:.{}g}", t, std::min(17, 6 + static_cast<int>(more)));
}

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::string with_error_bar(double value, double error) {
  if (std::isinf(error)) return fmt::format("no limit ({:.3g} on this mesh)", value);
  if (error == 0) return fmt::format("{:.8g} ± 0", value);
  error = std::max(error, 1e-12 * std::abs(value));
  const double unit = std::pow(10, std::floor(std::log10(error)));
  const double bar = std::ceil(error / unit - 1e-9) * unit;
  const int place = static_cast<int>(std::floor(std::log10(bar) + 1e-9));
  const double rounded =
      std::round(value / std::pow(10, place)) * std::pow(10, place) + 0.0;  // never −0
  const int first =
      static_cast<int>(std::floor(std::log10(std::max(std::abs(rounded), bar)) + 1e-9));
  const int power = first < -4 || first > 6 ? first : 0;
  const std::string text = fmt::format("{0:.{2}f} ± {1:.{2}f}", rounded / std::pow(10, power),
                                       bar / std::pow(10, power), std::max(0, power - place));
  return power == 0 ? text : fmt::format("({})e{}", text, power);
}

std::string to_markdown(const TextTable& table) {
  std::vector<std::size_t> widths(table.header.size(), 2);
  const auto widen = [&](const std::vector<std::string>& row) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width(row[i]));
  };
  widen(table.header);
  std::ranges::for_each(table.rows, widen);

  const auto line = [&](const std::vector<std::string>& row) {
    std::string text = "|";
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += fmt::format(" {:>{}} |", row[i], widths[i]);
    }
    return text + '\n';
  };
  std::string text = line(table.header) + '|';
  for (const std::size_t w : widths) text += std::string(w + 1, '-') + ":|";
  text += '\n';
  for (const std::vector<std::string>& row : table.rows) text += line(row);
  return text;
}

}  // namespace elsa
