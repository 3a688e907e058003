#include "api/plot/columns.hpp"

#include <algorithm>
#include <cmath>

namespace thom {
namespace {

constexpr Variable across = variable_at(0);
constexpr Variable up = variable_at(1);

// So near a line that even a curve like y^12 = x has all but arrived.
constexpr long end_bits = 200;

bool is_corner(const std::vector<Polynomial>& curves, const SamplePoint& point) {
  int through = 0;
  for (const Polynomial& p : curves) {
    if (sign_at(p, point) == Sign::zero) through += sign_at(p.derivative(up), point) == Sign::zero ? 2 : 1;
  }
  return through > 1;
}

}  // namespace

Columns::Columns(const Formula& formula, const std::vector<Variable>& axes, bool has_all_cells) {
  const Decomposition decomposition = has_all_cells ? decompose(formula, axes) : decompose_by_boundary(formula, axes);
  std::ranges::copy_if(decomposition.polynomials, std::back_inserter(curves_),
                       [](const auto& p) { return p.contains(up); });
  for (const DecompositionCell& cell : decomposition.cells) {
    const std::vector<Coordinate>& sample = cell.sample.coordinates();
    if (cell.index[0] > static_cast<long>(size())) columns_.push_back({sample[0].value});
    Column& column = columns_.back();
    column.truth.push_back(cell.truth);
    if (sample.size() == 1 || cell.index[1] % 2 == 1) continue;
    column.heights.push_back(sample[1].value.to_double());
    column.is_corner.push_back(cell.index[0] % 2 == 0 && is_corner(curves_, cell.sample));
  }
  for (std::size_t strip = 0; strip < size(); strip += 2) find_ends(strip);
}

void Columns::find_ends(std::size_t strip) {
  Column& column = columns_[strip];
  const Rational& inside = column.x.lower();
  for (const int end : {0, 1}) {
    if (strip == (end == 0 ? 0 : size() - 1)) continue;
    const Real& line = columns_[end == 0 ? strip - 1 : strip + 1].x;
    for (long bits = end_bits; !column.ends[end]; bits *= 2) {
      line.refine(bits);
      const Rational step = Rational(1).times_power_of_two(-bits);
      const Rational place = end == 0 ? line.upper() + step : line.lower() - step;
      if (end == 0 ? place < inside : inside < place) column.ends[end] = place;
    }
    column.end_heights[end] = heights_at(*column.ends[end]);
    if (column.end_heights[end].size() != column.heights.size()) throw std::logic_error("curves cross within a strip");
  }
}

std::vector<double> Columns::heights_at(const Rational& x) const {
  SamplePoint point;
  point.push(across, x);
  std::vector<double> heights;
  for (const Polynomial& p : curves_) {
    const std::vector<FibreRoot> roots = roots_over(p, up, point).value();
    for (const FibreRoot& root : roots) heights.push_back(root.value.to_double());
  }
  std::ranges::sort(heights);
  return heights;
}

std::optional<std::size_t> Columns::end_of(std::size_t strip, std::size_t section, int end) const {
  if (!columns_[strip].ends[end]) return std::nullopt;
  const double y = columns_[strip].end_heights[end][section];
  const std::vector<double>& heights = columns_[end == 0 ? strip - 1 : strip + 1].heights;
  const auto nearest = std::ranges::min_element(heights, {}, [&](double height) { return std::abs(height - y); });
  if (nearest == heights.end() || std::abs(*nearest - y) > 1 + std::abs(*nearest)) return std::nullopt;
  return nearest - heights.begin();
}

Columns::Surroundings Columns::surroundings(std::size_t line, std::size_t cell) const {
  const std::vector<bool>& own = columns_[line].truth;
  Surroundings found;
  const auto add = [&](bool truth, bool is_edge) {
    found.differs = found.differs || truth != own[cell];
    if (is_edge) ++(truth ? found.included_edges : found.excluded_edges);
  };
  if (cell % 2 == 1) {
    for (const std::size_t next : {cell - 1, cell + 1}) add(own[next], surroundings(line, next).differs);
  }
  for (const int end : {0, 1}) {
    const std::size_t strip = end == 0 ? line + 1 : line - 1;
    const Column& beside = columns_[strip];
    std::size_t below = 0;
    for (std::size_t section = 0; section < beside.heights.size(); ++section) {
      const auto arrival = end_of(strip, section, end);
      if (arrival ? 2 * *arrival + 1 < cell : beside.end_heights[end][section] < 0) ++below;
      if (!arrival || 2 * *arrival + 1 != cell) continue;
      add(beside.truth[2 * section + 1], beside.section_is_boundary(section));
      add(beside.truth[2 * section + 2], false);
    }
    add(beside.truth[2 * below], false);
  }
  return found;
}

}  // namespace thom
