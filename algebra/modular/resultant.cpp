#include "algebra/modular/resultant.hpp"

#include <algorithm>
#include <cstring>
#include <random>

#include "algebra/modular/chinese_remainder.hpp"
#include "algebra/modular/kernels.hpp"
#include "algebra/polynomial_data.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"

namespace thom {

// The coefficients of p and q, and the known factor of the result, at the points of the grid. Stage i holds what is
// left of the terms once the axes before i have values, so that a step along an axis redoes the later stages alone.
// A stage is evaluated at neighbouring points along its axis at once, one in each lane.
class ModularResultant::Evaluator {
 public:
  struct Stage {
    TermTable terms;
    std::vector<long> exponents;  // those that occur, rising
  };

  explicit Evaluator(const ModularResultant& plan)
      : factor_slot(plan.p_degree_ + 1 + (plan.q_ ? plan.q_degree_ + 1 : 0)),
        stages(std::max<std::size_t>(plan.parameters_.size(), 1)) {
    static const Integer one = 1;
    std::vector<InputTerm> terms = plan.terms_;
    const auto add_to_factor = [&](InputTerm term) {
      term.slot = factor_slot;
      for (std::size_t axis = 0; axis < plan.orders_.size(); ++axis) term.exponents[axis] += plan.orders_[axis];
      terms.push_back(term);
    };
    if (plan.q_) add_to_factor({&one, 0, {}});
    for (const InputTerm& term : plan.terms_) {
      if (!plan.q_ && term.slot == plan.p_degree_) add_to_factor(term);
    }
    std::ranges::sort(terms, [](const InputTerm& a, const InputTerm& b) {
      if (a.slot != b.slot) return a.slot < b.slot;
      return std::lexicographical_compare(a.exponents.rbegin(), a.exponents.rend(), b.exponents.rbegin(),
                                          b.exponents.rend());
    });
    for (const InputTerm& term : terms) integers.push_back(term.coefficient);
    for (std::size_t axis = 0; axis < stages.size(); ++axis) prepare(axis, terms);
  }

  long factor_slot;  // the last
  std::vector<Stage> stages;
  std::vector<const Integer*> integers;  // the coefficients of the first stage

 private:
  // Leaves the terms of the next stage. The last stage has a polynomial for each slot, even if that is zero.
  void prepare(std::size_t axis, std::vector<InputTerm>& terms) {
    auto& [table, exponents] = stages[axis];
    for (const InputTerm& term : terms) exponents.push_back(term.exponents[axis]);
    std::ranges::sort(exponents);
    exponents.erase(std::unique(exponents.begin(), exponents.end()), exponents.end());
    std::size_t kept = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      InputTerm term = terms[i];
      table.powers.push_back(std::ranges::lower_bound(exponents, std::exchange(term.exponents[axis], 0)) -
                             exponents.begin());
      if (kept == 0 || terms[kept - 1].slot != term.slot || terms[kept - 1].exponents != term.exponents) {
        terms[kept++] = term;
        table.ends.resize(axis + 1 == stages.size() ? term.slot + 1 : kept, i);
      }
      table.ends.back() = i + 1;
    }
    terms.resize(kept);
  }
};

// The result modulo a group of primes, at most one for each lane. Points wait in a queue until they fill all lanes,
// whichever primes they belong to.
class ModularResultant::Images {
 public:
  // The coefficients of each power of x in turn, each run padded to whole lanes. They are missing for a prime if a
  // leading coefficient vanishes at one of the points, which are scattered to make that rare.
  using Image = std::vector<ResidueLanes>;

  Images(const ModularResultant& plan, const Grid& grid, const Evaluator& evaluator, std::span<const PrimeField> fields)
      : plan_(plan),
        grid_(grid),
        evaluator_(evaluator),
        fields_(fields),
        run_length_((grid.size() + lane_count - 1) / lane_count),
        primes_(fields.size()),
        stages_(evaluator.stages.size()),
        queue_((evaluator.factor_slot + 1) * queue_stride),
        polynomials_(plan.p_degree_ + plan.q_degree_ + 2),
        result_(plan.index_ + 2) {
    for (std::size_t axis = 0; axis < stages_.size(); ++axis) {
      stages_[axis].coefficients.resize(evaluator.stages[axis].terms.powers.size());
    }
  }

  std::vector<Image> run() && {
    const LaneFields by_lane(fields_);
    for (std::size_t i = 0; i < evaluator_.integers.size(); ++i) {
      const Integer& integer = *evaluator_.integers[i];
      charge(60 + (integer.is_small() ? 0 : 10 * fmpz_size(integer.raw())));
      std::ranges::copy(images_of(integer, by_lane), stages_[0].coefficients[i].begin());
    }
    for (PrimeState& prime : primes_) {
      prime.image.resize((plan_.index_ + 1) * run_length_);
      prime.denominators.resize(run_length_);
      prime.denominators.back().fill(1);
    }
    if (plan_.parameters_.empty()) {
      queue_constants();
    } else {
      for (std::size_t prime = 0; prime < fields_.size(); ++prime) visit_points(prime);
    }
    fill_up_queue();
    solve_queue();
    std::vector<Grid::Image> values;
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      PrimeState& prime = primes_[i];
      if (prime.has_failed) prime.image.clear();
      if (prime.has_failed) continue;
      charge(300 + 8 * std::ssize(prime.image));
      kernels_.divide(prime.image, prime.denominators, fields_[i]);
      for (long power = 0; power <= plan_.index_; ++power) {
        values.push_back({entries(prime.image) + power * run_length_ * lane_count, prime.origin.data(), &fields_[i]});
      }
    }
    grid_.interpolate(values);
    std::vector<Image> images;
    images.reserve(primes_.size());
    for (PrimeState& prime : primes_) images.push_back(std::move(prime.image));
    return images;
  }

  static Residue* entries(Image& image) { return reinterpret_cast<Residue*>(image.data()); }

 private:
  static constexpr std::size_t queue_stride = 7 * lane_count;

  struct PrimeState {
    std::array<Residue, most_parameters> origin;
    Image image, denominators;
    bool has_failed = false;
  };
  struct StageState {
    std::vector<DoubleLanes> coefficients;  // for the points along the axis before; in the first stage, by prime
    std::vector<DoubleLanes> powers;        // for each run of points along the axis
    std::size_t runs_with_powers = 0;
  };
  struct Place {
    std::uint32_t prime, point;
  };

  // Without parameters, the coefficients are in lanes by prime already.
  void queue_constants() {
    const std::vector<std::uint32_t>& ends = evaluator_.stages[0].terms.ends;
    for (std::size_t slot = 0, term = 0; slot < ends.size(); term = ends[slot++]) {
      if (term < ends[slot]) std::ranges::copy(stages_[0].coefficients[term], &queue_[slot * queue_stride]);
    }
    for (std::uint32_t prime = 0; prime < fields_.size(); ++prime) places_[queued_++] = {prime, 0};
  }

  void visit_points(std::size_t prime) {
    PrimeState& state = primes_[prime];
    std::minstd_rand scatter(fields_[prime].prime());
    for (Residue& origin : state.origin) origin = 1 + static_cast<Residue>(scatter() % Grid::largest_origin);
    if (plan_.is_first_axis_fixed_) state.origin[0] = 1;
    for (StageState& stage : stages_) stage.runs_with_powers = 0;
    const LaneFields field(fields_[prime]);
    const std::size_t last = stages_.size() - 1;
    for (std::size_t row = 0; row < grid_.rows().size() && !state.has_failed; ++row) {
      const auto exponents = grid_.exponents(row);
      const auto evaluate = [&](std::size_t axis, std::size_t run, double* values, std::size_t stride) {
        const TermTable& terms = evaluator_.stages[axis].terms;
        const std::size_t lane = axis == 0 ? prime : exponents[axis - 1] % lane_count;
        charge(20 + 2 * std::ssize(terms.powers) + 6 * std::ssize(terms.ends));
        kernels_.evaluate(terms, &stages_[axis].coefficients[0][lane], powers(axis, run, state.origin[axis], field),
                          values, stride, field);
      };
      std::size_t changed = 0;
      while (row > 0 && exponents[changed] == grid_.exponents(row - 1)[changed]) ++changed;
      for (std::size_t axis = changed; axis < last; ++axis) {
        if (exponents[axis] % lane_count != 0) continue;
        evaluate(axis, exponents[axis] / lane_count, stages_[axis + 1].coefficients[0].data(), lane_count);
      }
      const auto [first, length] = grid_.rows()[row];
      for (std::uint32_t done = 0; done < length; done += lane_count) {
        evaluate(last, done / lane_count, &queue_[queued_], queue_stride);
        for (std::uint32_t i = done; i < std::min<std::uint32_t>(length, done + lane_count); ++i) {
          places_[queued_++] = {static_cast<std::uint32_t>(prime), first + i};
        }
        if (queued_ + lane_count > queue_stride) solve_queue();
      }
    }
  }

  // Runs are first asked for in order.
  const DoubleLanes* powers(std::size_t axis, std::size_t run, Residue origin, const LaneFields& field) {
    StageState& stage = stages_[axis];
    const std::vector<long>& exponents = evaluator_.stages[axis].exponents;
    if (run == stage.runs_with_powers) {
      charge(20 + 8 * std::ssize(exponents));
      stage.powers.resize(std::max(stage.powers.size(), ++stage.runs_with_powers * exponents.size()));
      DoubleLanes points;
      for (std::size_t k = 0; k < lane_count; ++k) points[k] = origin + static_cast<double>(run * lane_count + k);
      kernels_.raise(points, exponents, &stage.powers[run * exponents.size()], field);
    }
    return &stage.powers[run * exponents.size()];
  }

  // Repeats the last point in the lanes that are left.
  void fill_up_queue() {
    for (; queued_ % lane_count != 0; ++queued_) {
      for (std::size_t slot = 0; slot < queue_.size(); slot += queue_stride) {
        queue_[slot + queued_] = queue_[slot + queued_ - 1];
      }
      places_[queued_] = places_[queued_ - 1];
    }
  }

  // Leaves the points that do not fill the lanes.
  void solve_queue() {
    const std::size_t end = queued_ - queued_ % lane_count;
    for (std::size_t first = 0; first < end; first += lane_count) solve_lanes(first);
    queued_ -= end;
    if (queued_ == 0) return;
    for (std::size_t slot = 0; slot < queue_.size(); slot += queue_stride) {
      std::memcpy(&queue_[slot], &queue_[slot + end], sizeof(DoubleLanes));
    }
    std::copy_n(&places_[end], queued_, places_.begin());
  }

  // A point whose remainders have other degrees than the rest is done again alone.
  void solve_lanes(std::size_t first) {
    const std::span places = std::span(places_).subspan(first, lane_count);
    if (places.front().prime == places.back().prime && places.front().point + lane_count - 1 == places.back().point) {
      solve(&queue_[first], queue_stride, LaneFields(fields_[places[0].prime]));
      keep<lane_count>(0, places[0]);
    } else {
      LaneFields fields;
      for (std::size_t k = 0; k < lane_count; ++k) fields.set(k, fields_[places[k].prime]);
      solve(&queue_[first], queue_stride, fields);
      for (std::size_t k = 0; k < lane_count; ++k) keep<1>(k, places[k]);
    }
    const ResidueLanes denominators = result_.back();
    if (std::ranges::count(denominators, 0) == 0) return;
    std::vector<DoubleLanes> alone(evaluator_.factor_slot + 1);
    for (std::size_t k = 0; k < lane_count; ++k) {
      if (denominators[k] != 0 || primes_[places[k].prime].has_failed) continue;
      for (std::size_t slot = 0; slot < alone.size(); ++slot) alone[slot].fill(queue_[slot * queue_stride + first + k]);
      solve(alone[0].data(), lane_count, LaneFields(fields_[places[k].prime]));
      keep<1>(k, places[k]);
      primes_[places[k].prime].has_failed = result_.back()[k] == 0;
    }
  }

  void solve(const double* inputs, std::size_t stride, const LaneFields& fields) {
    charge(static_cast<Work>(lane_count) * plan_.work_per_point());
    kernels_.subresultant({plan_.p_degree_, plan_.q_degree_, plan_.index_, !plan_.q_}, inputs, stride,
                          polynomials_.data(), result_.data(), fields);
  }

  // The results of `count` lanes belong to the points from this place on.
  template <std::size_t count>
  void keep(std::size_t lane, Place place) {
    PrimeState& prime = primes_[place.prime];
    for (long power = 0; power <= plan_.index_; ++power) {
      std::memcpy(entries(prime.image) + power * run_length_ * lane_count + place.point, &result_[power][lane],
                  count * sizeof(Residue));
    }
    std::memcpy(entries(prime.denominators) + place.point, &result_.back()[lane], count * sizeof(Residue));
  }

  const ModularResultant& plan_;
  const Grid& grid_;
  const Evaluator& evaluator_;
  const Kernels& kernels_ = kernels();
  std::span<const PrimeField> fields_;
  std::size_t run_length_;
  std::vector<PrimeState> primes_;
  std::vector<StageState> stages_;
  std::vector<double> queue_;  // by slot and place in the queue
  std::array<Place, queue_stride> places_{};
  std::size_t queued_ = 0;
  std::vector<DoubleLanes> polynomials_;
  std::vector<ResidueLanes> result_;
};

Polynomial ModularResultant::assembled(const Grid& grid, std::span<Integer> coefficients) const {
  if (parameters_.empty()) return coefficients[0];
  charge(std::ssize(coefficients) * (is_first_axis_fixed_ ? 80 : 30));
  PolynomialData result(parameters_);
  result.reserve(std::ssize(coefficients), total_degree_ * std::ranges::max(strides_));
  std::array<long, most_parameters> exponents{};
  for (std::size_t row = grid.rows().size(); row-- > 0;) {
    for (long step = grid.rows()[row].length; step-- > 0;) {
      Integer& coefficient = coefficients[grid.rows()[row].first + step];
      if (coefficient.is_zero()) continue;
      long missing = total_degree_;
      for (std::size_t axis = 0; axis < places_.size(); ++axis) {
        const long exponent = grid.exponents(row)[axis] + (axis + 1 == places_.size() ? step : 0) + orders_[axis];
        missing -= exponent;
        exponents[places_[axis]] = exponent * strides_[axis];
      }
      if (is_first_axis_fixed_) exponents[places_[0]] = missing * strides_[0];
      result.append(std::move(coefficient), exponents.data());
    }
  }
  if (is_first_axis_fixed_) result.sort();
  return std::move(result).finish();
}

Polynomial ModularResultant::run() const {
  if (vanishes_) return {};
  const Grid grid(bounds_);
  charge(3000 + 150 * std::ssize(terms_));
  const Evaluator evaluator(*this);
  const Work least_work = static_cast<Work>(grid.size() * prime_count_) * work_per_point();
  const int jobs = least_work < tuned_work<"modular.least_for_threads">() ? 1 : spare_jobs();
  std::vector<PrimeField> fields;
  std::vector<Images::Image> images;
  for (std::size_t tried = 0; fields.size() < prime_count_;) {
    const std::vector<PrimeField> next = fields_from(tried, prime_count_ - fields.size());
    tried += next.size();
    const std::size_t groups =
        std::max((next.size() + lane_count - 1) / lane_count, std::min<std::size_t>(jobs, next.size()));
    std::vector<Images::Image> found(next.size());
    parallel_for(groups, jobs, [&](std::size_t group, int) {
      const std::size_t first = group * next.size() / groups, end = (group + 1) * next.size() / groups;
      std::ranges::move(Images(*this, grid, evaluator, std::span(next).subspan(first, end - first)).run(),
                        &found[first]);
    });
    for (std::size_t i = 0; i < next.size(); ++i) {
      if (found[i].empty()) continue;
      fields.push_back(next[i]);
      images.push_back(std::move(found[i]));
    }
  }
  ChineseRemainder remainders(fields, (index_ + 1) * grid.size());
  std::vector<Polynomial> coefficients;
  std::vector<ResidueLanes> residues(fields.size() + 1);
  for (std::size_t power = 0, run = 0; power <= index_; ++power) {
    std::vector<Integer> integers(grid.size());
    for (std::size_t point = 0; point < grid.size(); point += lane_count, ++run) {
      for (std::size_t i = 0; i < fields.size(); ++i) residues[i] = images[i][run];
      remainders.combine(residues, std::span(integers).subspan(point, std::min(lane_count, grid.size() - point)));
    }
    coefficients.push_back(assembled(grid, integers));
  }
  return index_ == 0 ? coefficients[0] : Polynomial::from_coefficients(coefficients, x_);
}

}  // namespace thom
