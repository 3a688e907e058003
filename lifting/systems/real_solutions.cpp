#include "lifting/systems/real_solutions.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "lifting/root.hpp"
#include "projection/subresultants.hpp"
#include "runtime/check.hpp"
#include "runtime/journal.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

constexpr Variable parameter{};

BallPolynomial exact_balls(const Univariate& p) {
  BallPolynomial balls;
  for (const Integer& coefficient : p) balls.emplace_back(Rational(coefficient), 0);
  if (balls.empty()) balls.emplace_back();
  return balls;
}

std::vector<Real> real_roots_of(const Polynomial& p, Variable x) {
  std::vector<Real> roots;
  for (const FibreRoot& root : roots_over(p, x, {}).value_or(std::vector<FibreRoot>())) roots.push_back(root.value);
  return roots;
}

Rational nearest_multiple(const Rational& value, const Integer& scale) {
  const Integer size = (abs(value) * scale + Rational(1, 2)).floor();
  return {value.sign() == Sign::negative ? -size : size, scale};
}

}  // namespace

class RealSolutions::State {
 public:
  explicit State(UnivariateRepresentation given)
      : representation(std::move(given)),
        minimal(to_polynomial(representation.minimal, parameter)),
        roots(real_roots_of(minimal, parameter)),
        denominator_(exact_balls(representation.denominator)),
        enclosures_(roots.size()) {
    for (const Univariate& numerator : representation.numerators) numerators_.push_back(exact_balls(numerator));
  }

  std::size_t place_of(Variable x) const {
    const std::size_t place = std::ranges::find(representation.variables, x) - representation.variables.begin();
    THOM_CHECK(place < representation.variables.size());
    return place;
  }

  bool is_form(std::size_t place) const {
    const std::vector<long>& form = representation.form;
    return form[place] == 1 && std::ranges::count(form, 0) + 1 == form.size();
  }

  // Within 2^-bits.
  const Ball& enclosure(std::size_t solution, Variable x, long bits) {
    const std::size_t place = place_of(x);
    Enclosures& own = enclosures_[solution];
    own.coordinates.resize(numerators_.size());
    Ball& ball = own.coordinates[place].ball;
    long& accuracy = own.coordinates[place].accuracy;
    while (accuracy < bits) {
      const Precision precision = bits + lost_bits_;
      if (own.precision < precision) {
        own.precision = precision;
        const Real& root = roots[solution];
        root.refine(precision);
        const long magnitude = std::max(0L, root.upper().numerator().bits() - root.upper().denominator().bits());
        own.working_precision = precision + magnitude + 30;
        own.root = Ball(root.lower(), root.upper(), own.working_precision);
        own.denominator = evaluate(denominator_, own.root, own.working_precision);
      }
      ball = is_form(place) ? own.root
                            : evaluate(numerators_[place], own.root, own.working_precision)
                                  .divided_by(own.denominator, own.working_precision);
      if (!ball.is_finite()) {
        accuracy = unknown_accuracy;
        lost_bits_ = 2 * own.precision - bits;
        continue;
      }
      const Rational width = ball.upper() - ball.lower();
      accuracy = width.is_zero() ? 1L << 60 : width.denominator().bits() - width.numerator().bits() - 1;
      if (accuracy < bits) lost_bits_ = own.precision - accuracy + 16 + lost_bits_ / 16;
    }
    return ball;
  }

  std::optional<Sign> sign_by_balls(std::size_t solution, const Polynomial& p, long bits) {
    std::vector<const Ball*> values;
    for (const Variable x : p.variables()) values.push_back(&enclosure(solution, x, bits));
    return enclose(p, values, bits + 30).sign();
  }

  // A factor of a square-free polynomial has the root if it changes sign around it. An end of the interval may be
  // another root, until the interval is narrowed.
  bool has_root(const Polynomial& factor, std::size_t solution) const {
    if (factor.is_constant() || factor.total_degree() == minimal.total_degree()) return !factor.is_constant();
    const Real& root = roots[solution];
    for (long bits = 8;; root.refine(bits *= 2)) {
      const auto sign_at_end = [&](const Rational& end) {
        return factor.specialised(parameter, end).constant_term().sign();
      };
      if (root.rational() != nullptr) return sign_at_end(*root.rational()) == Sign::zero;
      const Sign product = sign_at_end(root.lower()) * sign_at_end(root.upper());
      if (product != Sign::zero) return product == Sign::negative;
    }
  }

  bool vanishes(std::size_t solution, const Polynomial& p) {
    auto known = zeros_.find(p);
    if (known == zeros_.end())
      known = zeros_.emplace(p, to_polynomial(representation.common_zeros(p), parameter)).first;
    return has_root(known->second, solution);
  }

  UnivariateRepresentation representation;
  Polynomial minimal;
  std::vector<Real> roots;
  std::map<Variable, Polynomial> eliminants;
  std::map<Variable, std::vector<Real>> values;  // the real roots of the eliminants

 private:
  static constexpr long unknown_accuracy = -(1L << 60);
  struct Enclosure {
    Ball ball;
    long accuracy = unknown_accuracy;
  };
  struct Enclosures {
    Precision precision = 0, working_precision = 0;
    Ball root, denominator;
    std::vector<Enclosure> coordinates;
  };

  BallPolynomial denominator_;
  std::vector<BallPolynomial> numerators_;
  std::vector<Enclosures> enclosures_;
  long lost_bits_ = 24;                               // between a root and a coordinate: the most so far
  std::unordered_map<Polynomial, Polynomial> zeros_;  // for each polynomial, a factor of `minimal`
};

RealSolutions::RealSolutions(UnivariateRepresentation representation)
    : state_(std::make_shared<State>(std::move(representation))) {}

std::size_t RealSolutions::size() const { return state_->roots.size(); }
std::size_t RealSolutions::complex_count() const { return representation().minimal.size() - 1; }
const UnivariateRepresentation& RealSolutions::representation() const { return state_->representation; }

long RealSolutions::multiplicity(std::size_t solution) const {
  for (const auto& [factor, multiplicity] : representation().multiple_roots) {
    if (state_->has_root(to_polynomial(factor, parameter), solution)) return multiplicity;
  }
  return 1;
}

Sign RealSolutions::sign(std::size_t solution, const Polynomial& p) const {
  if (p.is_constant()) return p.constant_term().sign();
  for (long bits = quick_bits, round = 0;; bits *= 3, ++round) {
    if (const std::optional<Sign> sign = state_->sign_by_balls(solution, p, bits)) return *sign;
    if (round == (is_small(p) ? 0 : 1) && state_->vanishes(solution, p)) return Sign::zero;
  }
}

// The resultant is a constant times the product of x - numerator / denominator over the roots.
Polynomial RealSolutions::eliminant(Variable x) const {
  if (const auto known = state_->eliminants.find(x); known != state_->eliminants.end()) return known->second;
  const std::size_t place = state_->place_of(x);
  Polynomial result = to_polynomial(representation().minimal, x);
  if (!state_->is_form(place) && complex_count() > 0) {
    const Variable t = successor(x);
    const auto [numerator, denominator] = quotient(x, t);
    const Polynomial graph = Polynomial(x) * denominator - numerator;
    const Polynomial all = resultant(to_polynomial(representation().minimal, t), graph.primitive(), t).normalised();
    result = 1;
    for (const Factor& part : squarefree_factor(all).factors) result *= part.base;
  }
  return state_->eliminants[x] = result;
}

const std::vector<Real>& RealSolutions::eliminant_roots(Variable x) const {
  if (!state_->values.contains(x)) state_->values.emplace(x, real_roots_of(eliminant(x), x));
  return state_->values.at(x);
}

// It is the one that is left when the enclosures are narrow enough.
std::size_t RealSolutions::root_index(std::size_t solution, Variable x) const {
  if (state_->is_form(state_->place_of(x))) return solution;
  const std::vector<Real>& values = eliminant_roots(x);
  std::vector<std::size_t> candidates(values.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  for (long bits = quick_bits; candidates.size() > 1; bits *= 2) {
    const Ball& ball = state_->enclosure(solution, x, bits);
    const Rational lower = ball.lower(), upper = ball.upper();
    const auto is_apart = [&](std::size_t i) { return values[i].upper() < lower || upper < values[i].lower(); };
    std::erase_if(candidates, [&](std::size_t i) { return is_apart(i) || (values[i].refine(bits), is_apart(i)); });
  }
  THOM_CHECK(candidates.size() == 1);
  return candidates.front();
}

Real RealSolutions::coordinate(std::size_t solution, Variable x) const {
  return eliminant_roots(x)[root_index(solution, x)];
}

std::pair<Polynomial, Polynomial> RealSolutions::quotient(Variable x, Variable t) const {
  const std::size_t place = state_->place_of(x);
  if (state_->is_form(place)) return {Polynomial(t), 1};
  return {to_polynomial(representation().numerators[place], t), to_polynomial(representation().denominator, t)};
}

SamplePoint RealSolutions::point(std::size_t solution) const {
  SamplePoint result;
  for (const Variable x : sorted_distinct(representation().variables)) result.push(x, coordinate(solution, x));
  return result;
}

// A fraction that is so short is the simplest in its enclosure, and an irrational is rarely so near to one.
std::optional<Rational> RealSolutions::short_rational(std::size_t solution, Variable x) const {
  const UnivariateRepresentation& own = representation();
  const long denominator_bits = std::min(own.denominator.back().bits(), tuned_count<"systems.rational_bits">());
  if (complex_count() == 1) {
    const Univariate& numerator = own.numerators[state_->place_of(x)];
    return numerator.empty() ? Rational() : Rational(numerator[0], own.denominator[0]);
  }
  const long bits = 2 * denominator_bits + quick_bits;
  const Ball& ball = state_->enclosure(solution, x, bits);
  const Rational margin = Rational(1).times_power_of_two(-bits);
  const Rational candidate = simplest_between(ball.lower() - margin, ball.upper() + margin);
  if (candidate.denominator().bits() > denominator_bits || sign(solution, offset(x, candidate)) != Sign::zero)
    return {};
  return candidate;
}

Rational RealSolutions::rounded(std::size_t solution, Variable x, const Integer& scale) const {
  const Ball& ball = state_->enclosure(solution, x, scale.bits() + 16);
  Rational lower = nearest_multiple(ball.lower(), scale), upper = nearest_multiple(ball.upper(), scale);
  if (lower == upper) return lower;
  const Rational middle = (lower + upper).times_power_of_two(-1);
  const Sign side = sign(solution, offset(x, middle));
  return (side == Sign::zero ? middle.sign() : side) == Sign::negative ? lower : upper;
}

SamplePoint RealSolutions::root(std::size_t solution) const {
  SamplePoint point;
  point.push(parameter, state_->roots[solution]);
  return point;
}

std::vector<Sign> RealSolutions::thom_code(std::size_t solution) const {
  const SamplePoint point = root(solution);
  std::vector<Sign> code;
  for (Polynomial p = state_->minimal.derivative(parameter); !p.is_zero(); p = p.derivative(parameter).primitive()) {
    code.push_back(sign_at(p, point));
  }
  return code;
}

std::optional<RealSolutions> solve_finite_system(std::span<const Polynomial> equations,
                                                 std::span<const Variable> variables) {
  std::optional<UnivariateRepresentation> representation = represent_solutions(equations, variables);
  if (!representation) return std::nullopt;
  return RealSolutions(std::move(*representation));
}

}  // namespace thom
