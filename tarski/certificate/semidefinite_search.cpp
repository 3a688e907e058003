// A solution deep inside the cone of semidefinite matrices survives rounding (Peyrl and Parrilo, "Computing sum of
// squares decompositions with rational coefficients", 2008). If all solutions are singular, the range of the
// numerical one is guessed as a rational subspace, and the search goes on in there (Monniaux and Corbineau, "On the
// generation of Positivstellensatz witnesses in degenerate cases", 2011). A wrong guess only makes the search fail.
#include <algorithm>
#include <cmath>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/certificate/gram_search.hpp"
#include "tarski/certificate/semidefinite.hpp"

namespace thom {
namespace {

constexpr double infeasible_margin = -1e-5;
constexpr double noise = 1e-12;

using Matrix = std::vector<std::vector<double>>;

struct Interior {
  double margin;  // the least eigenvalue, where their mean is 1
  std::vector<Matrix> matrices;
};

// Maximises the margin. With G = Y + (1 - s) I for semidefinite Y and s >= 0, both this program and its dual have
// interior points whether or not there is a certificate.
Interior most_interior_solution(const GramEquations& equations) {
  const std::size_t slack = equations.ansatz().blocks.size();
  SemidefiniteProgram program;
  SemidefiniteProgram::Equation trace;
  for (const Ansatz::Block& block : equations.ansatz().blocks) {
    for (std::size_t i = 0; i < block.basis.size(); ++i) trace.entries.push_back({program.block_sizes.size(), i, i, 1});
    program.block_sizes.push_back(block.basis.size());
  }
  program.block_sizes.push_back(1);
  trace.entries.push_back({slack, 0, 0, -static_cast<double>(trace.entries.size())});
  program.objective = {{slack, 0, 0, -1}};
  program.equations.push_back(std::move(trace));
  for (const SparseRow* row : equations.rows()) {
    Rational largest;
    for (const auto& [column, weight] : *row) largest = std::max(largest, abs(weight));
    SemidefiniteProgram::Equation equation;
    for (const auto& [column, weight] : *row) {
      const auto& [block, i, j] = equations.place(column);
      const double entry = (weight / largest).to_double();
      equation.entries.push_back({block, i, j, i == j ? entry : entry / 2});
      if (i == j) equation.value -= entry;
    }
    if (equation.value != 0) equation.entries.push_back({slack, 0, 0, equation.value});
    program.equations.push_back(std::move(equation));
  }
  std::optional<std::vector<Matrix>> solution = maximise(program);
  if (!solution) return {-1, {}};
  const double margin = 1 - solution->back()[0][0];
  solution->pop_back();
  for (Matrix& matrix : *solution) {
    for (std::size_t i = 0; i < matrix.size(); ++i) matrix[i][i] += margin;
  }
  return {margin, std::move(*solution)};
}

std::optional<Certificate> rounded(const GramEquations& equations, const Interior& solution) {
  const int finest = solution.margin > 1e-9 ? 40 : 4;
  for (int bits = 0; bits <= finest; bits += 1 + bits / 3) {
    std::vector<Rational> values(equations.column_count());
    for (std::size_t column = equations.ansatz().multiples.size(); column < values.size(); ++column) {
      const auto& [block, i, j] = equations.place(column);
      values[column] =
          Rational(std::lround(std::ldexp(solution.matrices[block][i][j], bits))).times_power_of_two(-bits);
    }
    if (auto certificate = equations.certificate(std::move(values))) return certificate;
  }
  return std::nullopt;
}

// Gauss-Jordan elimination on the largest diagonal entries, as long as they exceed the cut.
struct Range {
  Range(Matrix matrix, double cut) {
    std::vector<std::size_t> chosen;
    charge_estimate(std::pow(static_cast<double>(matrix.size()), 3));
    while (chosen.size() < matrix.size()) {
      std::size_t best = matrix.size();
      for (std::size_t i = 0; i < matrix.size(); ++i) {
        // Ties, which symmetric problems are full of, go to the first.
        if (std::ranges::count(chosen, i) == 0 && (best == matrix.size() || matrix[i][i] > 1.01 * matrix[best][best])) {
          best = i;
        }
      }
      if (!(matrix[best][best] > cut)) break;
      chosen.push_back(best);
      pivots.push_back(matrix[best][best]);
      for (double& entry : matrix[best]) entry /= pivots.back();
      for (std::size_t i = 0; i < matrix.size(); ++i) {
        const double factor = i == best ? 0 : matrix[i][best];
        for (std::size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= factor * matrix[best][j];
      }
    }
    for (const std::size_t i : chosen) vectors.push_back(matrix[i]);
  }

  std::vector<double> pivots;
  Matrix vectors;  // they span the range, and are unit vectors on the chosen columns
};

// Values in the widest gaps between the pivots that may be zeros and the others, the best first.
std::vector<double> likely_cuts(const Interior& solution) {
  std::vector<double> pivots;
  for (const Matrix& matrix : solution.matrices) {
    std::vector<double> own = Range(matrix, noise).pivots;
    own.resize(matrix.size(), noise);
    pivots.insert(pivots.end(), own.begin(), own.end());
  }
  std::ranges::sort(pivots);
  std::vector<std::pair<double, double>> gaps;
  for (std::size_t i = 0; i + 1 < pivots.size() && pivots[i] < 1e-2; ++i) {
    // Zeros of several sizes lie below the true gap, so higher gaps are favoured.
    const double ratio = pivots[i + 1] / std::max(pivots[i], 1e-8);
    if (ratio > tuned<"certificate.least_gap">()) gaps.emplace_back(ratio, std::sqrt(pivots[i] * pivots[i + 1]));
  }
  std::ranges::sort(gaps, std::greater());
  std::vector<double> cuts;
  for (std::size_t i = 0; i < gaps.size() && i < tuned_count<"certificate.gaps_tried">(); ++i)
    cuts.push_back(gaps[i].second);
  return cuts;
}

Ansatz on_guessed_face(Ansatz ansatz, const Interior& solution, double cut, double tolerance) {
  for (std::size_t b = 0; b < ansatz.blocks.size(); ++b) {
    std::vector<Polynomial> basis;
    for (const std::vector<double>& vector : Range(solution.matrices[b], cut).vectors) {
      std::vector<std::pair<Rational, Polynomial>> terms;
      for (std::size_t j = 0; j < vector.size(); ++j) {
        const Rational low = Rational::from_double(vector[j] - tolerance),
                       high = Rational::from_double(vector[j] + tolerance);
        terms.emplace_back(simplest_between(low, high), ansatz.blocks[b].basis[j]);
      }
      basis.push_back(combine(terms).second);
    }
    ansatz.blocks[b].basis = std::move(basis);
  }
  return ansatz;
}

std::optional<Certificate> search_faces(Ansatz ansatz, int& calls_left) {
  const GramEquations equations(std::move(ansatz));
  if (!equations.has_strict_block() || calls_left-- <= 0) return std::nullopt;
  const Interior solution = most_interior_solution(equations);
  if (solution.margin < infeasible_margin) return std::nullopt;
  if (auto certificate = rounded(equations, solution)) return certificate;
  for (const double cut : likely_cuts(solution)) {
    std::optional<Ansatz> previous;
    for (const double tolerance : {2e-2, 2e-3, 1e-4, 3e-6}) {
      Ansatz face = on_guessed_face(equations.ansatz(), solution, cut, tolerance);
      if (previous &&
          std::ranges::equal(face.blocks, previous->blocks, {}, &Ansatz::Block::basis, &Ansatz::Block::basis)) {
        continue;
      }
      previous = face;
      if (auto certificate = search_faces(std::move(face), calls_left)) return certificate;
      if (calls_left <= 0) return std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace

bool fits_semidefinite_solver(const Ansatz& ansatz) {
  std::size_t entries = 0;
  for (const Ansatz::Block& block : ansatz.blocks) entries += block.basis.size() * (block.basis.size() + 1) / 2;
  return entries <= tuned<"certificate.most_entries">() &&
         GramEquations(ansatz).rows().size() <= tuned<"certificate.most_equations">();
}

std::optional<Certificate> solve_by_semidefinite_programming(const Ansatz& ansatz) {
  auto calls_left = static_cast<int>(tuned_count<"certificate.most_solver_calls">());
  return search_faces(ansatz, calls_left);
}

}  // namespace thom
