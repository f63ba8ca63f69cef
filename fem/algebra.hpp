// The vectors and matrices that the rest of the code is written in.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

namespace elsa {

using Vector = Eigen::VectorXd;
using Vector2 = Eigen::Vector2d;
using Vector3 = Eigen::Vector3d;
using Vector6 = Eigen::Matrix<double, 6, 1>;
using Matrix2 = Eigen::Matrix2d;
using SparseMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor, int>;

/// a × b: twice the signed area of the triangle that a and b span.
inline double cross(const Vector2& a, const Vector2& b) { return a.x() * b.y() - a.y() * b.x(); }

}  // namespace elsa
