// From the text of a formula to its tape and its canonical text.
#include <fmt/format.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/case/formula.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

constexpr std::size_t deepest = 50;
constexpr std::size_t longest_written_out = 16'000;
constexpr int comparison_rank = 3;

/// How tightly an operator binds; 0 for any other word.
int rank_of(const std::string& sign) {
  if (sign == "*" || sign == "/") return 5;
  if (sign == "+" || sign == "-") return 4;
  if (sign.find_first_of("<>=") != std::string::npos) return comparison_rank;
  if (sign == "&&") return 2;
  return sign == "||" ? 1 : 0;
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

}  // namespace

/// By recursive descent: each function reads one part of a text, and returns the slot of its value.
class Formula::Parser {
 public:
  Parser(const Constants& constants, Formula& formula)
      : constants_(constants), formula_(formula), tape_(formula.tape_) {}

  int whole_text(const Entry& entry) {
    const bool is_number = entry.kind == Entry::Kind::number;
    const std::string text = is_number ? fmt::to_string(entry.number) : entry.as_text();
    open_.push_back({&entry, entry.blame([&] { return tokenise(text); })});
    const int value = choice_until("");
    open_.pop_back();
    return value;
  }

 private:
  int choice() {
    const int condition = chain_from(1);
    if (!takes("?")) return condition;
    const int result = tape_.new_slot();
    tape_.branch(condition, result, [&] { return choice_until(":"); });
    tape_.branch(tape_.apply("==", condition, tape_.constant(0)), result, [&] { return choice(); });
    return result;
  }

  int choice_until(const std::string& end) {
    const int value = choice();
    expect(end);
    return value;
  }

  /// Operators of this rank and above. Those of one rank go from left to right.
  int chain_from(int rank) {
    int left = signed_power();
    while (rank_of(next()) >= rank) {
      const std::string sign = write(take());
      left = tape_.apply(sign, left, chain_from(rank_of(sign) + 1));
      if (rank_of(sign) == comparison_rank && rank_of(next()) == comparison_rank)
        refuse("comparisons cannot be chained; write 0 < x && x < 1");
    }
    return left;
  }

  int signed_power() {
    // With 0 - a, a zero would keep its sign, and atan2(-y, -x) would cross its cut.
    if (takes("-")) return tape_.apply("-", tape_.constant(-0.0), signed_power());
    if (takes("+")) return signed_power();
    const int base = operand();
    return takes("^") ? tape_.apply("^", base, signed_power()) : base;
  }

  int operand() {
    if (takes("(")) return choice_until(")");
    const std::string token = take();
    if (is_name(token)) return next() == "(" ? call(write(token)) : named(token);
    if (token.empty()) cannot_read("a value is missing at its end");
    if (token.find_first_of("0123456789.") != 0)
      cannot_read("a value is missing before " + in_quotes(token));
    const std::optional<double> number = parse_number(token);
    if (!number) cannot_read(in_quotes(token) + " is not a finite number");
    write(fmt::to_string(*number));
    return tape_.constant(*number);
  }

  int call(const std::string& name) {
    if (!is_among(function_names(), name)) {
      refuse(fmt::format("there is no function {}; a product needs its *. {}", in_quotes(name),
                         suggestion(name, function_names())));
    }
    expect("(");
    std::vector<int> arguments{choice()};
    while (takes(",")) arguments.push_back(choice());
    expect(")");
    const int wanted = operation_called(name).arguments;
    if (std::ssize(arguments) != wanted) {
      cannot_read(name + (wanted == 1 ? " takes one argument" : " takes two arguments") +
                  (arguments.size() > 1 ? ". Write decimals with a point, not a comma" : ""));
    }
    const double order =
        name.starts_with("bessel") ? tape_.constant_in(arguments[0]).value_or(0) : 0;
    if (order != std::round(order) || std::abs(order) > 100)
      refuse(fmt::format("the order of {} must be a whole number up to 100, and is {:g}", name,
                         order));
    return tape_.apply(name, arguments[0], wanted == 1 ? tape_.constant(0) : arguments[1]);
  }

  /// A variable hides a constant of its name, but a definition knows no variables but x, y and t.
  int named(const std::string& name) {
    const bool is_outermost = open_.size() == 1;
    const bool may_vary = is_outermost || name == "x" || name == "y" || name == "t";
    const std::vector<std::string>& variables = formula_.variables_;
    if (may_vary && is_among(variables, name)) {
      const auto index = std::ranges::find(variables, write(name)) - variables.begin();
      formula_.used_[index] = true;
      return static_cast<int>(index);
    }
    if (constants_.definitions.contains(name)) return definition(*constants_.definitions.at(name));
    if (is_among(constants_.names, name)) return constant(constants_.value(name));
    if (is_among(function_names(), name))
      refuse(fmt::format("{0} needs brackets right after it, as in {0}(x) or {0}(x)^2", name));
    if (is_outermost) formula_.refuse_name(name, variables);
    if (!may_vary) {
      refuse(fmt::format("{} is not known here. {}", in_quotes(name),
                         suggestion(name, formula_.other_names_)));
    }
    formula_.refuse(
        fmt::format("{} uses {}, which is not known here", open_.back().entry->name, name));
  }

  /// Stored checkpoints are matched by the canonical text, so its brackets must stay as they are.
  int constant(double value) {
    if (open_.size() > 1) return bracketed({.kind = Entry::Kind::number, .number = value});
    const std::string& word = formula_.words_.emplace_back(fmt::to_string(value));
    formula_.canonical_ += std::signbit(value) ? "(" + word + ")" : word;
    return tape_.constant(value);
  }

  int definition(const Entry& entry) {
    if (std::ranges::count(open_.begin() + 1, open_.end(), &entry, &Text::entry) > 0)
      entry.refuse("it is defined in terms of itself, in a circle");
    if (open_.size() > deepest)
      formula_.refuse(fmt::format("definitions may be {} deep at most", deepest));
    return bracketed(entry);
  }

  int bracketed(const Entry& entry) {
    write("(");
    const int value = whole_text(entry);
    write(")");
    return value;
  }

  [[nodiscard]] std::string next() const { return open_.back().tokens[open_.back().taken]; }
  std::string take() { return open_.back().tokens[open_.back().taken++]; }

  bool takes(const std::string& sign) {
    if (next() != sign) return false;
    if (!sign.empty()) write(take());
    return true;
  }

  /// After a value. The end of the text is "".
  void expect(const std::string& sign) {
    if (takes(sign)) return;
    if (next() == ",") refuse("write decimals with a point, not a comma");
    if (next() == ":") cannot_read("a : has no ? before it");
    if (!next().empty() && next() != ")")
      refuse("a * or another operator is missing before " + in_quotes(next()));
    if (sign == ":") cannot_read("a ? has no : after it");
    cannot_read(sign == ")" ? "a ( is never closed" : "a ) has no ( before it");
  }

  std::string write(const std::string& word) {
    written_ += word.size();
    if (written_ > longest_written_out) {
      formula_.refuse(
          fmt::format("with its definitions written out, a formula may have {} characters at most",
                      longest_written_out));
    }
    formula_.canonical_ += word;
    return formula_.words_.emplace_back(word);
  }

  [[noreturn]] void refuse(const std::string& reason) const { open_.back().entry->refuse(reason); }
  [[noreturn]] void cannot_read(const std::string& reason) const {
    refuse(fmt::format("cannot read {}: {}", in_quotes(open_.back().entry->text), reason));
  }

  struct Text {
    const Entry* entry;
    std::vector<std::string> tokens;
    std::size_t taken = 0;
  };

  const Constants& constants_;
  Formula& formula_;
  Tape& tape_;
  std::vector<Text> open_;  ///< the formula, then the definitions that are being read
  std::size_t written_ = 0;
};

Formula::Formula(Entry entry, const std::vector<std::string>& variables, const Constants& constants)
    : entry_(std::move(entry)),
      variables_(variables),
      other_names_(constants.names),
      used_(variables.size()),
      tape_(variables.size()) {
  for (const auto& [name, definition] : constants.definitions) other_names_.push_back(name);
  if (entry_.kind == Entry::Kind::number) {
    if (!std::isfinite(entry_.number)) refuse("the value is not finite");
  } else if (entry_.kind != Entry::Kind::text) {
    refuse("expected a number, or a formula in quotes");
  }
  tape_.finish(Parser(constants, *this).whole_text(entry_));
}

}  // namespace elsa
