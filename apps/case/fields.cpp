#include "apps/case/fields.hpp"

#include <algorithm>

#include "apps/case/smoothness.hpp"
#include "fem/io/number.hpp"

namespace elsa {

using Point = Formula::Point;

std::vector<double> numbers_in(const Formula& formula) {
  std::vector<double> numbers;
  for (const std::string& word : formula.words()) {
    if (const std::optional<double> number = parse_number(word)) numbers.push_back(*number);
  }
  return numbers;
}

const std::vector<Entry>& vector_entries(const Entry& vector) {
  const std::vector<Entry>& list = vector.as_list(2, 3);
  if (list.size() == 3 && vector.may_hold_decimal_comma()) {
    vector.refuse(
        "this could be three entries, or two with a decimal comma. Write decimals with a point, "
        "and put a space after each comma");
  }
  return list;
}

Formula steady_formula(const Entry& entry, Scope& scope) {
  Formula formula = scope.formula(entry, {"x", "y", "t"});
  if (formula.uses(2)) entry.refuse("it may vary with x and y, but not with t");
  return formula;
}

FieldFormulas::FieldFormulas(const Entry& table, Scope& scope) {
  const auto read = [&](const Entry& entry, std::size_t index) {
    const Formula formula = scope.formula(entry, {"x", "y", "t"});
    if (formula.canonical() != "0") formulas_[index] = formula;
  };
  for (const std::size_t first : {0, 3}) {
    const Entry* vector = table.find(first == 0 ? "u" : "b");
    if (vector == nullptr) continue;
    const std::vector<Entry>& list = vector_entries(*vector);
    components_ = std::max(components_, static_cast<int>(list.size()));
    for (std::size_t c = 0; c < list.size(); ++c) read(list[c], first + c);
  }
  if (const Entry* p = table.find("p")) read(*p, pressure);
}

Field FieldFormulas::field() const {
  return [formulas = formulas_](const Vector2& x, double t) {
    Vector6 values = Vector6::Zero();
    for (int i = 0; i < 6; ++i) {
      if (const std::optional<Formula>& f = formulas[i]) values[i] = (*f)(Point{x.x(), x.y(), t});
    }
    return elsasser(values.head<3>(), values.tail<3>());
  };
}

ExactSolution FieldFormulas::exact_solution(const Mesh& mesh, double start, double end) const {
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    if (const auto& f = formulas_[i]) check_smooth(*f, i == pressure, mesh, start, end);
  }
  return {field(), [formulas = formulas_](const Vector2& x, double t) {
            const auto jet = [&](std::size_t i) {
              const std::optional<Formula>& f = formulas[i];
              return f ? f->jet({x.x(), x.y(), t}) : Jet{};
            };
            return Flow<Jet>{{jet(0), jet(1), jet(2)}, {jet(3), jet(4), jet(5)}, jet(pressure)};
          }};
}

std::vector<double> FieldFormulas::numbers_beside_time() const {
  std::vector<double> numbers;
  for (const std::optional<Formula>& f : formulas_) {
    if (!f || !f->uses(2)) continue;
    std::ranges::copy(numbers_in(*f), std::back_inserter(numbers));
  }
  return numbers;
}

bool FieldFormulas::depends_on_time() const {
  return std::ranges::any_of(formulas_,
                             [](const std::optional<Formula>& f) { return f && f->uses(2); });
}

std::string FieldFormulas::canonical() const {
  std::string text;
  for (const std::optional<Formula>& f : formulas_)
    text.append(f ? f->canonical() : "0").append(";");
  return text;
}

}  // namespace elsa
