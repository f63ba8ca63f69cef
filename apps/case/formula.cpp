#include "apps/case/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "apps/base/text.hpp"
#include "apps/case/formula_syntax.hpp"
#include "fem/io/number.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {

/// A parser reads its variables through pointers, so each thread needs both for itself.
struct alignas(64) Evaluator {
  mu::Parser parser;
  std::vector<double> values;
};

namespace {

// Each function has a fixed number of arguments, so a decimal comma among them is an error.
const std::map<std::string, double (*)(double)> unary_functions{
    {"sin", std::sin},
    {"cos", std::cos},
    {"tan", std::tan},
    {"asin", std::asin},
    {"acos", std::acos},
    {"atan", std::atan},
    {"sinh", std::sinh},
    {"cosh", std::cosh},
    {"tanh", std::tanh},
    {"asinh", std::asinh},
    {"acosh", std::acosh},
    {"atanh", std::atanh},
    {"exp", std::exp},
    {"ln", std::log},
    {"log", std::log},
    {"log10", std::log10},
    {"log2", std::log2},
    {"sqrt", std::sqrt},
    {"abs", std::fabs},
    {"floor", std::floor},
    {"ceil", std::ceil},
    {"erf", std::erf},
    {"sech", [](double x) { return 1 / std::cosh(x); }},
    {"sign", [](double x) { return x == 0 ? 0 : x / std::abs(x); }}};
const std::map<std::string, double (*)(double, double)> binary_functions{
    {"min", [](double a, double b) { return std::isnan(b) ? b : std::min(a, b); }},
    {"max", [](double a, double b) { return std::isnan(b) ? b : std::max(a, b); }},
    {"atan2", std::atan2},
    {"hypot", std::hypot},
    {"pow", std::pow}};

/// muParser's optimiser turns (y - a)/b into y*(1/b) - a/b, which is not zero at y = a, and a root
/// magnifies that. Version 2.3.3 also rounds the operands of && and || to whole numbers.
bool may_be_optimised(const std::vector<std::string>& words) {
  const std::set<std::string> touchy{"&&", "||", "sqrt", "pow", "asin", "acos", "acosh"};
  const auto is_root = [](const std::string& sign, const std::string& power) {
    return sign == "^" && power.find_first_not_of("0123456789") != std::string::npos;
  };
  return std::ranges::adjacent_find(words, is_root) == words.end() &&
         std::ranges::none_of(words, [&](const std::string& w) { return touchy.contains(w); });
}

/// Rounding may put a point just past the edge of a root's domain, as in sqrt(1 - x^2 - y^2) on a
/// circle. Then the value is the one at that edge.
double value_at_edge(Evaluator& evaluator, std::size_t variables) {
  constexpr int most_ulps = 16;
  const auto moved = [&](double& variable, int ulps) {
    const double kept = std::exchange(variable, variable * (1 + ulps * DBL_EPSILON / 2));
    const double value = evaluator.parser.Eval();
    variable = kept;
    return value;
  };
  for (int ulps = 1; ulps <= most_ulps; ++ulps) {
    for (double& variable : std::span(evaluator.values).first(variables)) {
      for (const int sign : {1, -1}) {
        const double value = moved(variable, sign * ulps);
        if (std::isfinite(value) && std::isnan(moved(variable, -sign * most_ulps))) return value;
      }
    }
  }
  return NAN;
}

}  // namespace

std::vector<std::string> function_names() {
  std::vector<std::string> all;
  all.reserve(unary_functions.size() + binary_functions.size());
  for (const auto& [name, function] : unary_functions) all.push_back(name);
  for (const auto& [name, function] : binary_functions) all.push_back(name);
  return all;
}

struct Formula::Compiled {
  Entry entry;
  std::vector<std::string> variables;
  std::vector<std::string> constant_names;
  std::vector<bool> used;
  std::map<std::string, double> constants;
  std::string expression;
  std::string canonical;
  std::vector<std::string> words;
  std::vector<std::string> open_definitions;  ///< those that are being written out
  std::array<Evaluator, 2> evaluators;

  [[noreturn]] void refuse_name(const std::string& name, std::vector<std::string> known) const {
    known.insert(known.end(), constant_names.begin(), constant_names.end());
    entry.refuse(fmt::format("{} is not known here. {}", in_quotes(name), suggestion(name, known)));
  }

  /// In brackets, and with constants as their values, which no variable can then hide.
  void write_out(const Entry& definition, const Constants& known) {
    constexpr std::size_t longest = 16'000;  // muParser takes 20,000
    if (std::ranges::count(open_definitions, definition.name) > 0)
      definition.refuse("it is defined in terms of itself, in a circle");
    if (open_definitions.size() == 50) entry.refuse("definitions may be 50 deep at most");
    open_definitions.push_back(definition.name);
    const bool is_number = definition.kind == Entry::Kind::number;
    const std::string text =
        is_number ? fmt::format("{}", definition.number) : definition.as_text();
    add({"("}, known);
    for (const Token& token : definition.blame([&] { return tokenise(text); })) {
      const bool is_value = token.is_name && !token.is_call;
      if (is_value && std::ranges::count(known.names, token.text) > 0) {
        for (const Token& part : tokenise(fmt::format("({})", known.value(token.text))))
          add(part, known);
      } else if (is_value && known.definitions.contains(token.text)) {
        write_out(*known.definitions.at(token.text), known);
      } else if (is_value && token.text != "x" && token.text != "y" && token.text != "t") {
        definition.refuse(fmt::format("{} is not known here. {}", in_quotes(token.text),
                                      suggestion(token.text, constant_names)));
      } else if (is_value && std::ranges::count(variables, token.text) == 0) {
        entry.refuse(
            fmt::format("{} uses {}, which is not known here", definition.name, token.text));
      } else {
        add(token, known);
      }
      if (expression.size() > longest)
        entry.refuse(fmt::format(
            "with its definitions written out, a formula may have {} characters at most", longest));
    }
    add({")"}, known);
    open_definitions.pop_back();
  }

  void add(const Token& token, const Constants& known) {
    if (!token.is_call && known.definitions.contains(token.text) &&
        std::ranges::count(variables, token.text) == 0) {
      write_out(*known.definitions.at(token.text), known);
      return;
    }
    std::string meaning = token.text;
    if (token.is_call) {
      if (std::ranges::count(function_names(), token.text) == 0) {
        entry.refuse(fmt::format("there is no function {}; a product needs its *. {}",
                                 in_quotes(token.text), suggestion(token.text, function_names())));
      }
    } else if (const auto found = std::ranges::find(variables, token.text);
               found != variables.end()) {
      used[found - variables.begin()] = true;
    } else if (std::ranges::count(known.names, token.text) > 0) {
      meaning = fmt::format("{}", constants[token.text] = known.value(token.text));
    } else if (token.is_name) {
      refuse_name(token.text, variables);
    } else if (const std::optional<double> number = parse_number(token.text)) {
      meaning = fmt::format("{}", *number);
    }
    expression += token.text;
    canonical += token.is_name && meaning[0] == '-' ? "(" + meaning + ")" : meaning;
    words.push_back(meaning);
  }

  void compile(Evaluator& evaluator) const {
    mu::Parser& parser = evaluator.parser;
    parser.ClearFun();
    parser.ClearConst();
    for (const auto& [name, function] : unary_functions) {
      if (!constants.contains(name) && std::ranges::count(variables, name) == 0)
        parser.DefineFun(name, function);
    }
    for (const auto& [name, function] : binary_functions) parser.DefineFun(name, function);
    for (const auto& [name, value] : constants) parser.DefineConst(name, value);
    evaluator.values.assign(variables.size() + 8,
                            0.5);  // a cache line apart from the other thread's
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser.DefineVar(variables[i], &evaluator.values.at(i));
    parser.EnableOptimizer(may_be_optimised(words));
    parser.SetExpr(expression);
    parser.GetUsedVar();  // parses, without evaluating
  }
};

Formula::Formula(const Entry& entry, const std::vector<std::string>& variables,
                 const Constants& constants)
    : compiled_(std::make_shared<Compiled>()) {
  Compiled& c = *compiled_;
  c.entry = entry;
  c.variables = variables;
  c.constant_names = constants.names;
  for (const auto& [name, definition] : constants.definitions) c.constant_names.push_back(name);
  c.used.resize(variables.size());
  if (entry.kind == Entry::Kind::number) {
    if (!std::isfinite(entry.number)) entry.refuse("the value is not finite");
    c.entry.text = fmt::format("{}", entry.number);
  } else if (entry.kind != Entry::Kind::text) {
    entry.refuse("expected a number, or a formula in quotes");
  }
  for (const Token& token : entry.blame([&] { return tokenise(c.entry.text); }))
    c.add(token, constants);
  try {
    for (Evaluator& evaluator : c.evaluators) c.compile(evaluator);
  } catch (const mu::ParserError& error) {
    const bool too_many = error.GetCode() == mu::ecTOO_MANY_PARAMS;
    entry.refuse(fmt::format("cannot read {}: {}{}", in_quotes(c.expression), error.GetMsg(),
                             too_many ? ". Write decimals with a point, not a comma" : ""));
  }
}

double Formula::unchecked(std::span<const double> values) const {
  Evaluator& evaluator = compiled_->evaluators[thread_index()];
  std::ranges::copy(values, evaluator.values.begin());
  try {
    const double result = evaluator.parser.Eval();
    return std::isnan(result) ? value_at_edge(evaluator, values.size()) : result;
  } catch (const mu::ParserError& error) {
    refuse(error.GetMsg());
  }
}

double Formula::operator()(std::span<const double> values) const {
  const Compiled& c = *compiled_;
  const double result = unchecked(values);
  if (std::isfinite(result)) return result;

  std::string where;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (c.used[i])
      where += fmt::format("{} {} = {:g}", where.empty() ? " at" : ",", c.variables[i], values[i]);
  }
  c.entry.refuse(fmt::format("{} is not finite{}", in_quotes(c.entry.text), where));
}

void Formula::refuse_name(const std::string& name, std::vector<std::string> known) const {
  compiled_->refuse_name(name, std::move(known));
}

void Formula::refuse(const std::string& reason) const { compiled_->entry.refuse(reason); }

const std::vector<std::string>& Formula::words() const { return compiled_->words; }
const std::vector<std::string>& Formula::variables() const { return compiled_->variables; }
bool Formula::uses(std::size_t variable) const { return compiled_->used[variable]; }
const std::string& Formula::canonical() const { return compiled_->canonical; }

}  // namespace elsa
