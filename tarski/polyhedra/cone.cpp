// All pivots at the apex are degenerate. To choose good ones, the rows outside the basis are moved outwards by random
// slacks, in doubles, and the simplex method walks on that perturbed polyhedron. Each proposal is confirmed exactly,
// and "there is none" always comes from an exact scan. After many pivots Bland's rule takes over, which cannot cycle.
#include "tarski/polyhedra/cone.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom::polyhedra {
namespace {

constexpr double rounding_noise = 1e-13;

}  // namespace

void Cone::Edge::set(Vector new_ray) {
  ray = std::move(new_ray);
  direction = direction_of(ray);
}

Cone::Cone(std::size_t dimension) : columns_(dimension), edges_(dimension) {
  charge(10 * static_cast<Work>(dimension * dimension));
  for (std::size_t i = 0; i < dimension; ++i) edges_[i].set(unit_vector(dimension, i));
}

Cone::RowIndex Cone::add(Vector row) {
  charge(100 + 10 * std::ssize(row));
  if (removed_.empty()) {
    removed_.push_back(rows_.size());
    rows_.emplace_back();
    for (std::vector<double>& column : columns_) column.push_back(0);
  }
  const RowIndex index = removed_.back();
  removed_.pop_back();
  const std::vector<double> direction = direction_of(row);
  for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i][index] = direction[i];
  rows_[index] = std::move(row);
  return index;
}

void Cone::remove(RowIndex row) {
  rows_[row].clear();
  removed_.push_back(row);
  for (std::vector<double>& column : columns_) column[row] = 0;
  for (Edge& edge : edges_) {
    if (edge.row == row) edge.row.reset();
  }
}

// Turns an edge without a row the way in which the form falls.
bool Cone::descends(Edge& edge, const Vector& form) {
  const Sign slope = dot(form, edge.ray).sign();
  if (slope == Sign::positive && !edge.row) edge.set(negated(edge.ray));
  return edge.row ? slope == Sign::negative : slope != Sign::zero;
}

Cone::Edge* Cone::steepest_edge(const Vector& form, const std::vector<double>& direction) {
  Edge* best = nullptr;
  double steepest = rounding_noise;
  for (Edge& edge : edges_) {
    const double slope = std::inner_product(direction.begin(), direction.end(), edge.direction.begin(), 0.0);
    const double descent = edge.row ? -slope : std::abs(slope);
    if (descent > steepest) best = &edge, steepest = descent;
  }
  return best != nullptr && descends(*best, form) ? best : nullptr;
}

Cone::Edge* Cone::first_descending_edge(const Vector& form) {
  charge(2 * std::ssize(edges_) * std::ssize(edges_));
  Edge* first = nullptr;
  for (Edge& edge : edges_) {
    if ((first == nullptr || edge.row < first->row) && descends(edge, form)) first = &edge;
  }
  return first;
}

// The ratio test on the perturbed polyhedron. It moves the slacks along the edge.
std::optional<Cone::RowIndex> Cone::nearest_blocking_row(const Edge& edge, std::vector<double>& slacks) const {
  charge(std::ssize(rows_) * (8 + std::ssize(columns_)));
  std::vector<double> rates(rows_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const double weight = edge.direction[i];
    if (weight == 0) continue;
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] += weight * columns_[i][k];
  }
  std::optional<RowIndex> nearest;
  double step = HUGE_VAL;
  for (RowIndex k = 0; k < rates.size(); ++k) {
    if (slacks[k] < -rates[k] * step && rates[k] < -rounding_noise) nearest = k, step = slacks[k] / -rates[k];
  }
  if (!nearest || dot(rows_[*nearest], edge.ray).sign() != Sign::negative) return std::nullopt;
  for (RowIndex k = 0; k < rates.size(); ++k) slacks[k] = std::max(0.0, slacks[k] + step * rates[k]);
  return nearest;
}

std::optional<Cone::RowIndex> Cone::first_blocking_row(const Edge& edge) const {
  charge(std::ssize(rows_) * (10 + 2 * std::ssize(columns_)));
  for (RowIndex k = 0; k < rows_.size(); ++k) {
    if (dot(rows_[k], edge.ray).sign() == Sign::negative) return k;
  }
  return std::nullopt;
}

void Cone::pivot(Edge& edge, RowIndex entering) {
  charge(200 + 8 * std::ssize(edges_) * std::ssize(edges_));
  const Integer own = dot(rows_[entering], edge.ray);
  for (Edge& other : edges_) {
    const Integer value = &other == &edge ? Integer() : dot(rows_[entering], other.ray);
    if (!value.is_zero()) other.set(cancelling(other.ray, value, edge.ray, own));
  }
  edge.set(negated(edge.ray));
  edge.row = entering;
}

std::optional<Vector> Cone::ray_below(const Vector& form) {
  charge(200 + 5 * std::ssize(rows_));
  const std::vector<double> direction = direction_of(form);
  std::vector<double> slacks(rows_.size());
  for (double& slack : slacks) slack = 1 + static_cast<double>(dice_()) / std::minstd_rand::max();
  for (const Edge& edge : edges_) {
    if (edge.row) slacks[*edge.row] = 0;
  }
  const auto guided_pivots = tuned_count<"polyhedra.guided_pivots">() * std::ssize(edges_);
  for (long pivots = 0;; ++pivots) {
    const bool is_guided = pivots < guided_pivots;
    Edge* edge = is_guided ? steepest_edge(form, direction) : nullptr;
    if (edge == nullptr) edge = first_descending_edge(form);
    if (edge == nullptr) return std::nullopt;
    std::optional<RowIndex> blocking = is_guided ? nearest_blocking_row(*edge, slacks) : std::nullopt;
    if (!blocking) blocking = first_blocking_row(*edge);
    if (!blocking) return edge->ray;
    pivot(*edge, *blocking);
  }
}

std::vector<std::pair<Cone::RowIndex, Rational>> Cone::weights_of(const Vector& form) const {
  std::vector<std::pair<RowIndex, Rational>> weights;
  for (const Edge& edge : edges_) {
    const Integer value = dot(form, edge.ray);
    if (value.is_zero()) continue;
    THOM_CHECK(edge.row && value.sign() == Sign::positive);
    weights.emplace_back(*edge.row, Rational(value, dot(rows_[*edge.row], edge.ray)));
  }
  return weights;
}

}  // namespace thom::polyhedra
