#include "apps/case/jet_formula.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/case/jet_functions.hpp"
#include "fem/io/number.hpp"

namespace elsa {
namespace {

using Node = JetFormula::Node;
using Point = JetFormula::Point;

Node constant(double value) {
  return [value](const Point&, std::uint64_t&) { return Jet{value}; };
}

Node variable(const std::string& name) {
  if (name == "x")
    return [](const Point& at, std::uint64_t&) { return Jet{.value = at[0], .dx = 1}; };
  if (name == "y")
    return [](const Point& at, std::uint64_t&) { return Jet{.value = at[1], .dy = 1}; };
  return [](const Point& at, std::uint64_t&) { return Jet{.value = at[2], .dt = 1}; };
}

Node call(const std::string& name, Node first, Node second) {
  return [function = jet_function(name), first = std::move(first), second = std::move(second)](
             const Point& at, std::uint64_t& branches) {
    const Jet a = first(at, branches);
    return function(a, second ? second(at, branches) : Jet{}, branches);
  };
}

/// By recursive descent, with muParser's precedence. muParser has already found the formula sound.
class Parser {
 public:
  explicit Parser(const std::vector<std::string>& words) : words_(words) {}

  Node choice() {
    Node condition = chain_of(0);
    if (!takes("?")) return condition;
    Node yes = choice();
    takes(":");
    return [test = call("!=", std::move(condition), constant(0)), yes = std::move(yes),
            no = choice()](const Point& at, std::uint64_t& branches) {
      return (test(at, branches).value != 0 ? yes : no)(at, branches);
    };
  }

 private:
  bool takes(const std::string& word) {
    if (next_ == words_.size() || words_[next_] != word) return false;
    ++next_;
    return true;
  }

  /// Operators of one rank, from left to right.
  Node chain_of(std::size_t rank) {
    static const std::vector<std::vector<std::string>> ranks{
        {"||"}, {"&&"}, {"<", ">", "<=", ">=", "==", "!="}, {"+", "-"}, {"*", "/"}};
    if (rank == ranks.size()) return signed_power();
    Node left = chain_of(rank + 1);
    while (next_ < words_.size() && std::ranges::count(ranks[rank], words_[next_]) > 0) {
      const std::string& sign = words_[next_++];
      left = call(sign, std::move(left), chain_of(rank + 1));
    }
    return left;
  }

  Node signed_power() {
    if (takes("-")) return call("-", constant(0), signed_power());
    if (takes("+")) return signed_power();
    Node base = operand();
    if (!takes("^")) return base;
    return call("^", std::move(base), signed_power());
  }

  Node operand() {
    if (takes("(")) return closed(choice());
    const std::string& word = words_.at(next_++);
    if (const std::optional<double> number = parse_number(word)) return constant(*number);
    if (!takes("(")) return variable(word);
    Node first = choice();
    Node second = takes(",") ? choice() : nullptr;
    return closed(call(word, std::move(first), std::move(second)));
  }

  Node closed(Node node) {
    takes(")");
    return node;
  }

  const std::vector<std::string>& words_;
  std::size_t next_ = 0;
};

}  // namespace

JetFormula::JetFormula(const Formula& formula)
    : formula_(formula), root_(Parser(formula.words()).choice()) {}

Jet JetFormula::operator()(const Point& at, std::uint64_t& branches) const {
  return root_(at, branches);
}

Jet JetFormula::operator()(const Point& at) const {
  std::uint64_t branches = 0;
  const Jet jet = root_(at, branches);
  if (std::isfinite(jet.value + jet.dt + jet.dx + jet.dy + jet.laplacian)) return jet;
  formula_.refuse(fmt::format(
      "a manufactured forcing needs its derivatives, which are not finite at x = {:g}, y = {:g}, "
      "t = {:g}",
      at[0], at[1], at[2]));
}

}  // namespace elsa
