// LAPACK is loaded at its first use, not linked. OpenBLAS starts a thread with a large buffer for each core as soon as
// it is loaded, unless the environment forbids that. Linked, it would do so on every rank of every run.
#include "observables/clusters/eigensolver.hpp"

#include <dlfcn.h>

#include <Eigen/Eigenvalues>
#include <complex>
#include <cstdlib>
#include <vector>

#include "support/error.hpp"

namespace lcse {
namespace {

/// Fortran takes every argument by address, and then the length of each text.
struct Lapack {
  using Int = const int*;
  using Text = const char*;
  using Complex = std::complex<double>;
  template <class Scalar>
  using Gemm = void(Text, Text, Int, Int, Int, const Scalar*, const Scalar*, Int, const Scalar*, Int, const Scalar*,
                    Scalar*, Int, std::size_t, std::size_t);

  Lapack() {
    // Our own threads each take one matrix.
    for (const char* name : {"OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"}) setenv(name, "1", 1);
    for (const char* name : {"libopenblas.so.0", "liblapack.so.3"}) {
      void* library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
      const auto find = [&]<class Function>(Function*& function, const char* symbol) {
        return (function = reinterpret_cast<Function*>(dlsym(library, symbol))) != nullptr;
      };
      found = library != nullptr && find(dsyevd, "dsyevd_") && find(zheevd, "zheevd_") && find(dgemm, "dgemm_") &&
              find(zgemm, "zgemm_");
      if (found) return;
    }
  }

  bool found = false;
  void (*dsyevd)(Text, Text, Int, double*, Int, double*, double*, Int, int*, Int, int*, std::size_t,
                 std::size_t) = nullptr;
  void (*zheevd)(Text, Text, Int, Complex*, Int, double*, Complex*, Int, double*, Int, int*, Int, int*, std::size_t,
                 std::size_t) = nullptr;
  Gemm<double>* dgemm = nullptr;
  Gemm<Complex>* zgemm = nullptr;
};

const Lapack& lapack() {
  static const Lapack library;
  return library;
}

/// Eigen is quicker below this many rows.
constexpr Eigen::Index least_lapack_rows = 20;

/// Room for the panels of the blocked algorithms, in columns.
constexpr int panel_columns = 72;

void require_convergence(bool converged) {
  if (!converged) throw Error("the matrix of a cluster could not be diagonalised; check that all values are finite");
}

template <class Dense>
Eigen::VectorXd diagonalise_with_eigen(Dense& matrix, bool vectors) {
  const Eigen::SelfAdjointEigenSolver<Dense> solver(matrix,
                                                    vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  require_convergence(solver.info() == Eigen::Success);
  if (vectors) matrix = solver.eigenvectors();
  return solver.eigenvalues();
}

template <class Dense, class Scalar = typename Dense::Scalar>
Dense product_with(Lapack::Gemm<Scalar>* gemm, const Dense& left, const Dense& right) {
  Dense product(left.cols(), right.cols());
  const auto rows = static_cast<int>(left.cols());
  const auto columns = static_cast<int>(right.cols());
  const auto depth = static_cast<int>(left.rows());
  const Scalar one = 1;
  const Scalar zero = 0;
  gemm("C", "N", &rows, &columns, &depth, &one, left.data(), &depth, right.data(), &depth, &zero, product.data(), &rows,
       1, 1);
  return product;
}

}  // namespace

bool has_lapack() { return lapack().found; }

Eigen::VectorXd diagonalise(Eigen::MatrixXd& matrix, bool vectors) {
  if (matrix.rows() < least_lapack_rows || !has_lapack()) return diagonalise_with_eigen(matrix, vectors);
  const auto n = static_cast<int>(matrix.rows());
  const int reals = panel_columns * n + (vectors ? 2 * n * n : 0);
  const int integers = 3 + 5 * n;
  Eigen::VectorXd values(n);
  Eigen::VectorXd work(reals);
  std::vector<int> integer_work(integers);
  int failure = 0;
  lapack().dsyevd(vectors ? "V" : "N", "L", &n, matrix.data(), &n, values.data(), work.data(), &reals,
                  integer_work.data(), &integers, &failure, 1, 1);
  require_convergence(failure == 0);
  return values;
}

Eigen::VectorXd diagonalise(Eigen::MatrixXcd& matrix, bool vectors) {
  if (matrix.rows() < least_lapack_rows || !has_lapack()) return diagonalise_with_eigen(matrix, vectors);
  const auto n = static_cast<int>(matrix.rows());
  const int complexes = panel_columns * n + 5000 + (vectors ? n * n : 0);
  const int reals = 1 + 5 * n + (vectors ? 2 * n * n : 0);
  const int integers = 3 + 5 * n;
  // Some kernels of OpenBLAS read, but do not use, one column past the end of a complex matrix.
  matrix.conservativeResize(n, n + 1);
  Eigen::VectorXcd work(complexes + n);
  Eigen::VectorXd values(n);
  Eigen::VectorXd real_work(reals);
  std::vector<int> integer_work(integers);
  int failure = 0;
  lapack().zheevd(vectors ? "V" : "N", "L", &n, matrix.data(), &n, values.data(), work.data(), &complexes,
                  real_work.data(), &reals, integer_work.data(), &integers, &failure, 1, 1);
  require_convergence(failure == 0);
  matrix.conservativeResize(n, n);
  return values;
}

Eigen::MatrixXd adjoint_product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right) {
  if (left.rows() < least_lapack_rows || !has_lapack()) return left.adjoint() * right;
  return product_with(lapack().dgemm, left, right);
}

Eigen::MatrixXcd adjoint_product(const Eigen::MatrixXcd& left, const Eigen::MatrixXcd& right) {
  if (left.rows() < least_lapack_rows || !has_lapack()) return left.adjoint() * right;
  return product_with(lapack().zgemm, left, right);
}

}  // namespace lcse
