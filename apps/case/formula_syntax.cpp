#include "apps/case/formula_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

constexpr std::size_t longest_formula = 4000;
constexpr std::size_t deepest_brackets = 50;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_in_name(char c) { return is_letter(c) || is_digit(c); }

std::string in_plain_signs(std::string text) {
  const std::vector<std::pair<std::string, std::string>> signs{
      {"**", "^"}, {"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"π", " pi "}, {"\u00A0", " "}};
  for (const auto& [fancy, plain] : signs) text = replace_all(text, fancy, plain);
  return text;
}

std::size_t token_length(std::string_view text) {
  if (is_letter(text[0])) return std::ranges::find_if_not(text, is_in_name) - text.begin();
  if (is_digit(text[0]) || text[0] == '.') {
    std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
    if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
    const bool has_sign = end + 1 < text.size() && (text[end + 1] == '-' || text[end + 1] == '+');
    return std::min(text.find_first_not_of("0123456789", end + (has_sign ? 2 : 1)), text.size());
  }
  for (const char* pair : {"<=", ">=", "==", "!=", "&&", "||"}) {
    if (text.starts_with(pair)) return 2;
  }
  if (text[0] == '=') throw std::invalid_argument("a lone = is not allowed; compare with ==");
  if (std::string_view("+-*/^()<>?:,").find(text[0]) != std::string_view::npos) return 1;
  throw std::invalid_argument("a formula cannot hold the sign that starts " +
                              in_quotes(std::string(text)));
}

bool is_operand(const Token& token) { return is_in_name(token.text[0]) || token.text[0] == '.'; }

void check_structure(const std::vector<Token>& tokens) {
  struct Bracket {
    bool of_call = false;
    bool has_comparison = false;
  };
  std::vector<Bracket> open(1);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string& text = tokens[i].text;
    const bool follows_value =
        i > 0 && !tokens[i - 1].is_call && (is_operand(tokens[i - 1]) || tokens[i - 1].text == ")");
    if (follows_value && (is_operand(tokens[i]) || text == "(")) {
      throw std::invalid_argument("a * or another operator is missing before " + in_quotes(text));
    }
    if (text == "(") {
      open.push_back({i > 0 && tokens[i - 1].is_call});
      if (open.size() > deepest_brackets) {
        throw std::invalid_argument(
            fmt::format("brackets may be {} deep at most", deepest_brackets));
      }
    } else if (text == ")" && open.size() > 1) {
      open.pop_back();
    } else if (text == "," && !open.back().of_call) {
      throw std::invalid_argument("write decimals with a point, not a comma");
    } else if (text == "," || text == "&&" || text == "||" || text == "?" || text == ":") {
      open.back().has_comparison = false;
    } else if (text.find_first_of("<>=") != std::string::npos &&
               std::exchange(open.back().has_comparison, true)) {
      throw std::invalid_argument("comparisons cannot be chained; write 0 < x && x < 1");
    }
  }
}

}  // namespace

std::vector<Token> tokenise(const std::string& formula) {
  if (formula.size() > longest_formula) {
    throw std::invalid_argument(
        fmt::format("a formula may have {} characters at most", longest_formula));
  }
  const std::string text = in_plain_signs(formula);
  std::vector<Token> tokens;
  constexpr const char* spaces = " \t\r\n";
  for (std::size_t at = text.find_first_not_of(spaces); at != std::string::npos;) {
    const std::string token = text.substr(at, token_length(std::string_view(text).substr(at)));
    if (token == "(" && !tokens.empty()) tokens.back().is_call = tokens.back().is_name;
    tokens.push_back({token, is_letter(token[0])});
    at = text.find_first_not_of(spaces, at + token.size());
  }
  if (tokens.empty()) throw std::invalid_argument("the formula is empty");
  check_structure(tokens);
  return tokens;
}

bool is_valid_name(const std::string& name) {
  return !name.empty() && name.size() <= 64 && is_letter(name[0]) &&
         std::ranges::all_of(name, is_in_name);
}

}  // namespace elsa
