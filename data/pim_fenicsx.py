"""PIM for the travelling wave in FEniCSx 0.5, with Elsa's own ways to be fast. For `make bench`.

    mpirun -n 2 python3 data/pim_fenicsx.py [n] [steps]

Each process holds one field. An old LU preconditions flexible GMRES, which starts from the last
iterate and shrinks the residual 300-fold. Constant terms are assembled once, and the forms are
compiled for this processor. The time that is printed leaves out imports and compiling.
"""
import sys
import time
from types import ModuleType
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD
SIGN = 1 - 2 * WORLD.rank  # of this process's field
NU = 2.5e-4
TOLERANCE = 1e-6
K = 2 * np.pi
MOST_DIRECTIONS = 6  # more than this, and the LU is renewed
OPTIONS = {
    "ksp_type": "fgmres",
    "ksp_rtol": 1 / 300,
    "ksp_initial_guess_nonzero": True,
    "ksp_converged_use_initial_residual_norm": True,
    "pc_type": "lu",
    "pc_factor_mat_solver_type": "mumps",
    "mat_mumps_icntl_14": 100,
}


def exact(x: Any, t: Any, sign: Any, m: ModuleType) -> list[Any]:
    """z± in the numbers of m, which is ufl or numpy."""
    decay, growth = 0.25 * m.exp(-2 * K * K * NU * t), 0.1 * m.exp(NU * t)
    a, b = K * (x[0] - t), K * (x[1] - t)
    return [0.75 + decay * m.cos(a) * m.sin(b) + sign * growth * (x[1] + 1) ** 2,
            -decay * m.sin(a) * m.cos(b) + sign * growth * (x[0] + 1) ** 2]


def compiled(form: ufl.Form) -> fem.FormMetaClass:
    return fem.form(form, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native"]})


def assembled(form: ufl.Form) -> PETSc.Mat:
    matrix = fem.petsc.assemble_matrix(compiled(form))
    matrix.assemble()
    return matrix


class Field:
    """Equation (5) for this process's field, on n × n cells with steps of 1/n."""

    def __init__(self, n: int) -> None:
        grid = mesh.create_rectangle(MPI.COMM_SELF, [[0.5, 0.5], [1.5, 1.5]], [n, n])
        pair = ufl.VectorElement("P", "triangle", 2) * ufl.FiniteElement("P", "triangle", 1)
        space = fem.FunctionSpace(grid, pair)
        fields, self.inside = space.sub(0).collapse()
        self.other, self.now, self.measured = (fem.Function(fields) for _ in range(3))
        self.clock = fem.Constant(grid, 0.0)
        self.make_forms(space, fields, fem.Constant(grid, 2.0 * n))

        edges = mesh.locate_entities_boundary(grid, 1, lambda x: np.full(x.shape[1], True))
        rows, self.on_boundary = fem.locate_dofs_topological((space.sub(0), fields), 1, edges)
        self.pinned = np.append(rows, space.sub(1).collapse()[1][0]).astype(np.int32)
        self.points = fields.tabulate_dof_coordinates().T

        self.matrix = self.constant.duplicate()
        self.matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
        self.solver = PETSc.KSP().create(MPI.COMM_SELF)
        for key, value in OPTIONS.items():
            PETSc.Options()[key] = value
        self.solver.setFromOptions()
        self.solver.setOperators(self.matrix)
        self.solution, self.work = self.matrix.createVecRight(), self.mass.createVecRight()
        self.is_worn = True

    def make_forms(self, space: fem.FunctionSpace, fields: fem.FunctionSpace,
                   alpha: fem.Constant) -> None:
        (z, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
        sign = fem.Constant(space.mesh, 1.0 * SIGN)
        b0 = fem.Constant(space.mesh, (-1.0 * SIGN, -1.0 * SIGN))
        dx, x, t = ufl.dx(degree=5), ufl.SpatialCoordinate(space.mesh), ufl.variable(self.clock)
        own = ufl.as_vector(exact(x, t, sign, ufl))
        carrier = ufl.as_vector(exact(x, t, -sign, ufl)) + b0
        waves = ufl.cos(2 * K * (x[0] - t)) + ufl.cos(2 * K * (x[1] - t))
        pressure = -ufl.exp(-4 * K * K * NU * t) * waves / 64
        force = (ufl.diff(own, t) + ufl.grad(own) * carrier - NU * ufl.div(ufl.grad(own))
                 + ufl.grad(pressure))
        transport = ufl.grad(z) * (self.other + b0) + ufl.div(self.other) * z / 2
        self.convection = compiled(ufl.dot(transport, v) * dx)
        self.load = compiled(ufl.dot(force + alpha * self.now, v) * dx)
        self.error = compiled(ufl.dot(self.now - own, self.now - own) * dx)
        self.mass = assembled(ufl.dot(ufl.TrialFunction(fields), ufl.TestFunction(fields)) * dx)
        self.constant = assembled((alpha * ufl.dot(z, v) + NU * ufl.inner(ufl.grad(z), ufl.grad(v))
                                   - p * ufl.div(v) - q * ufl.div(z)) * dx)

    def interpolant(self, t: float) -> np.ndarray:
        return np.stack(exact(self.points, t, SIGN, np), axis=1).ravel()

    def norm(self, z: np.ndarray) -> float:
        self.measured.x.array[:] = z
        self.mass.mult(self.measured.vector, self.work)
        return float(np.sqrt(self.work.dot(self.measured.vector)))

    def right_side(self, t: float, start: np.ndarray) -> PETSc.Vec:
        self.clock.value, self.now.x.array[:] = t, start
        right = fem.petsc.assemble_vector(self.load)
        right.array[self.pinned] = np.append(self.interpolant(t)[self.on_boundary], 0)
        return right

    def sweep(self, lagged: np.ndarray, right: PETSc.Vec) -> np.ndarray:
        partner = 1 - WORLD.rank
        WORLD.Sendrecv(lagged, partner, recvbuf=self.other.x.array, source=partner)
        self.constant.copy(self.matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        fem.petsc.assemble_matrix(self.matrix, self.convection).assemble()
        self.matrix.zeroRows(self.pinned, 1)
        self.solver.getPC().setReusePreconditioner(not self.is_worn)
        self.solution.array[self.inside] = lagged
        self.solver.solve(right, self.solution)
        self.is_worn = WORLD.allreduce(self.solver.getIterationNumber() > MOST_DIRECTIONS, MPI.LOR)
        return self.solution.array[self.inside]

    def distance_from_exact(self, z: np.ndarray) -> float:
        self.now.x.array[:] = z
        return float(np.sqrt(fem.assemble_scalar(self.error)))


def run(n: int, steps: int) -> tuple[int, float]:
    """The number of iterates, and the largest error of a half step."""
    field = Field(n)
    current = before = field.interpolant(0)
    iterates, worst = 0, 0.0
    for step in range(steps):
        right = field.right_side((step + 0.5) / n, current)
        half, change = 1.5 * current - 0.5 * before, 1.0
        while change > TOLERANCE:
            lagged, half = half, field.sweep(half, right)
            change = WORLD.allreduce(field.norm(half - lagged) / field.norm(half), MPI.MAX)
            iterates += 1
        worst = max(worst, field.distance_from_exact(half))
        before, current = current, 2 * half - current
    return iterates, worst


def main() -> None:
    n = int(sys.argv[1]) if len(sys.argv) > 1 else 64
    steps = int(sys.argv[2]) if len(sys.argv) > 2 else n
    for rank in range(2):  # compile one after the other
        if rank == WORLD.rank:
            Field(2)
        WORLD.Barrier()
    start = time.monotonic()
    iterates, worst = run(n, steps)
    errors = WORLD.gather(worst)
    if WORLD.rank == 0:
        print(f"seconds {time.monotonic() - start:.2f} iterations {iterates} "
              f"half {errors[0]:.7e} {errors[1]:.7e}")


if __name__ == "__main__":
    main()
