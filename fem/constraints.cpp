#include "fem/constraints.hpp"

#include <cmath>

namespace elsa {

Constraints::Constraints(int size) : links_(size), fixed_(size, false) {
  for (int i = 0; i < size; ++i) links_[i].root = i;
}

Constraints::Link Constraints::resolve(int i) const {
  Link link{i, 1};
  while (links_[link.root].root != link.root) {
    link = {links_[link.root].root, link.factor * links_[link.root].factor};
  }
  return link;
}

void Constraints::fix(int i) {
  // i becomes a root, so that its value is read from its own place in g.
  const Link link = resolve(i);
  if (!fixed_[link.root]) links_[link.root] = {i, 1 / link.factor};
  links_[i] = {i, 1};
  fixed_[i] = true;
}

void Constraints::tie(int i, int master, double factor) {
  if (factor == 0) {
    fix(i);
    return;
  }
  const Link a = resolve(i);
  const Link b = resolve(master);
  const double ratio = factor * b.factor / a.factor;  // x[a.root] = ratio · x[b.root]
  if (a.root == b.root) {
    if (std::abs(ratio - 1) > 1e-6) fixed_[a.root] = true;
  } else if (!fixed_[a.root]) {
    links_[a.root] = {b.root, ratio};
  } else if (!fixed_[b.root]) {
    links_[b.root] = {a.root, 1 / ratio};
  }
}

void Constraints::embed(const Constraints& part, int offset) {
  for (int i = 0; i < part.size(); ++i) {
    links_[offset + i] = {offset + part.links_[i].root, part.links_[i].factor};
    fixed_[offset + i] = part.fixed_[i];
  }
}

}  // namespace elsa
