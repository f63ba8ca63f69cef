// Lesson 6. Steady Navier-Stokes flow without a force, on what pim.cpp has up to lesson 5.
// Each step takes the last iterate u, which has the right boundary values, and returns the next.
#pragma once

#include "pim.cpp"  // NOLINT(bugprone-suspicious-include)

// The matrix of c(u; z, v), for both components of z.
inline Matrix convection_by(const Mesh& mesh, const Vector& u) {
  return twice(assemble(
      mesh, [&](const Sample& s) { return convection(s, value(u, s), gradient(u, s).trace()); }));
}

inline Vector picard_step(const Mesh& mesh, double viscosity, const Vector& u) {
  // Exercise 6.1: solve with the last iterate as the carrier.
  const Matrix a = viscosity * twice(assemble(mesh, stiffness)) + convection_by(mesh, u);
  return solve_flow(mesh, a, Vector::Zero(u.size()), u);
  // End of 6.1
}

inline Local carried(const Sample& s, const Vector& u, int row, int column) {
  // Exercise 6.2: the integrands of c(z; u, v), for component `row` of v and `column` of z.
  return s.phi * (gradient(u, s)(row, column) * s.phi + 0.5 * value(u, s)[row] * s.grad.col(column))
                     .transpose();
  // End of 6.2
}

// The matrix of c(z; u, v), in which the unknown z is the carrier.
inline Matrix convection_of(const Mesh& mesh, const Vector& u) {
  Entries entries;
  for (const int row : {0, 1}) {
    for (const int column : {0, 1}) {
      const Matrix block =
          assemble(mesh, [&](const Sample& s) { return carried(s, u, row, column); });
      add_block(entries, block, row * block.rows(), column * block.cols());
    }
  }
  return from_entries(u.size(), u.size(), entries);
}

inline Vector newton_step(const Mesh& mesh, double viscosity, const Vector& u) {
  // Exercise 6.3: solve the equations that are linearised about the last iterate.
  const Matrix c = convection_by(mesh, u);
  const Matrix a = viscosity * twice(assemble(mesh, stiffness)) + c + convection_of(mesh, u);
  return solve_flow(mesh, a, c * u, u);
  // End of 6.3
}
