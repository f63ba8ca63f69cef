// Each determinant is first computed in floating point. Only when it is smaller than its own
// rounding error is it computed again, exactly, in the expansion arithmetic of Shewchuk (1997).
#include "fem/mesh/predicates.hpp"

#include <cmath>
#include <vector>

namespace elsa::internal {
namespace {

/// A real number held exactly, as a sum of doubles whose digits do not overlap, smallest first.
class Exact {
 public:
  static Exact difference(double a, double b) {
    Exact result;
    result.add(a);
    result.add(-b);
    return result;
  }

  friend Exact operator+(Exact a, const Exact& b) {
    for (const double term : b.terms_) a.add(term);
    return a;
  }

  friend Exact operator-(Exact a, const Exact& b) {
    for (const double term : b.terms_) a.add(-term);
    return a;
  }

  friend Exact operator*(const Exact& a, const Exact& b) {
    Exact result;
    for (const double x : a.terms_) {
      for (const double y : b.terms_) {
        const double rounded = x * y;
        result.add(std::fma(x, y, -rounded));  // what rounding lost
        result.add(rounded);
      }
    }
    return result;
  }

  /// The largest term outweighs all the others together.
  [[nodiscard]] int sign() const {
    if (terms_.empty()) return 0;
    return terms_.back() > 0 ? 1 : -1;
  }

 private:
  void add(double carry) {
    std::size_t kept = 0;
    for (const double term : terms_) {
      const double sum = carry + term;
      const double term_taken = sum - carry;
      const double lost = (carry - (sum - term_taken)) + (term - term_taken);  // Knuth's two-sum
      if (lost != 0) terms_[kept++] = lost;
      carry = sum;
    }
    terms_.resize(kept);
    if (carry != 0) terms_.push_back(carry);
  }

  std::vector<double> terms_;
};

struct ExactVector {
  ExactVector(const Vector2& to, const Vector2& from)
      : x(Exact::difference(to.x(), from.x())), y(Exact::difference(to.y(), from.y())) {}
  Exact x;
  Exact y;
};

Exact exact_cross(const ExactVector& a, const ExactVector& b) { return a.x * b.y - a.y * b.x; }
Exact exact_square(const ExactVector& a) { return a.x * a.x + a.y * a.y; }

/// The size of the terms of a × b, which its rounding error is proportional to.
double cross_size(const Vector2& a, const Vector2& b) {
  return std::abs(a.x() * b.y()) + std::abs(a.y() * b.x());
}

constexpr double rounding_bound = 1e-14;  // of the terms' size; the proven bound is 1.2e-15

}  // namespace

int orientation(const Vector2& a, const Vector2& b, const Vector2& c) {
  const double determinant = cross(b - a, c - a);
  if (std::abs(determinant) > rounding_bound * cross_size(b - a, c - a)) {
    return determinant > 0 ? 1 : -1;
  }
  return exact_cross({b, a}, {c, a}).sign();
}

int in_circle(const Vector2& a, const Vector2& b, const Vector2& c, const Vector2& d) {
  const Vector2 p = a - d;
  const Vector2 q = b - d;
  const Vector2 r = c - d;
  const Vector3 squares(p.squaredNorm(), q.squaredNorm(), r.squaredNorm());
  const double determinant = squares.dot(Vector3(cross(q, r), cross(r, p), cross(p, q)));
  const double size = squares.dot(Vector3(cross_size(q, r), cross_size(r, p), cross_size(p, q)));
  if (std::abs(determinant) > rounding_bound * size) return determinant > 0 ? 1 : -1;

  const ExactVector ep(a, d);
  const ExactVector eq(b, d);
  const ExactVector er(c, d);
  return (exact_square(ep) * exact_cross(eq, er) + exact_square(eq) * exact_cross(er, ep) +
          exact_square(er) * exact_cross(ep, eq))
      .sign();
}

}  // namespace elsa::internal
