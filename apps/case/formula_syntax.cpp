// Splits a formula into its numbers, names and signs.
#include <fmt/format.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/case/formula.hpp"

namespace elsa {
namespace {

constexpr std::size_t longest_formula = 4000;
constexpr int deepest_brackets = 50;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_in_name(char c) { return is_letter(c) || is_digit(c); }

std::string in_plain_signs(std::string text) {
  const std::vector<std::pair<std::string, std::string>> signs{
      {"**", "^"}, {"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"π", " pi "}, {"\u00A0", " "}};
  for (const auto& [fancy, plain] : signs) text = replace_all(text, fancy, plain);
  return text;
}

/// An e belongs to the number only if digits follow it, so that 2e - 1 is not taken for 0.2.
std::size_t number_length(std::string_view text) {
  const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : ' '; };
  const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::size_t exponent = end + (at(end + 1) == '-' || at(end + 1) == '+' ? 2 : 1);
  if ((at(end) != 'e' && at(end) != 'E') || !is_digit(at(exponent))) return end;
  return std::min(text.find_first_not_of("0123456789", exponent), text.size());
}

std::size_t token_length(std::string_view text) {
  if (is_letter(text[0])) return std::ranges::find_if_not(text, is_in_name) - text.begin();
  if (is_digit(text[0]) || text[0] == '.') return number_length(text);
  for (const char* pair : {"<=", ">=", "==", "!=", "&&", "||"}) {
    if (text.starts_with(pair)) return 2;
  }
  if (text[0] == '=') throw std::invalid_argument("a lone = is not allowed; compare with ==");
  if (std::string_view("+-*/^()<>?:,").find(text[0]) != std::string_view::npos) return 1;
  throw std::invalid_argument("a formula cannot hold the sign that starts " +
                              in_quotes(std::string(text)));
}

}  // namespace

std::vector<std::string> tokenise(const std::string& formula) {
  if (formula.size() > longest_formula) {
    throw std::invalid_argument(
        fmt::format("a formula may have {} characters at most", longest_formula));
  }
  const std::string text = in_plain_signs(formula);
  std::vector<std::string> tokens;
  int depth = 0;
  constexpr const char* spaces = " \t\r\n";
  for (std::size_t at = text.find_first_not_of(spaces); at != std::string::npos;) {
    tokens.push_back(text.substr(at, token_length(std::string_view(text).substr(at))));
    if (text[at] == ')') --depth;
    if (text[at] == '(' && ++depth > deepest_brackets)
      throw std::invalid_argument(fmt::format("brackets may be {} deep at most", deepest_brackets));
    at = text.find_first_not_of(spaces, at + tokens.back().size());
  }
  if (tokens.empty()) throw std::invalid_argument("the formula is empty");
  tokens.emplace_back();
  return tokens;
}

bool is_name(const std::string& token) {
  return is_letter(token[0]) && std::ranges::all_of(token, is_in_name);
}

bool is_valid_name(const std::string& name) { return is_name(name) && name.size() <= 64; }

}  // namespace elsa
