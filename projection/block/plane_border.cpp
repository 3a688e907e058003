// Two steps of McCallum's projection, with only those resultants that can stand for an event at one point of the plane.
#include <algorithm>
#include <set>

#include "algebra/factor.hpp"
#include "projection/block/border.hpp"
#include "projection/subresultants.hpp"
#include "runtime/check.hpp"

namespace thom {
namespace {

class PlaneBorder {
 public:
  explicit PlaneBorder(const Family& family) : x_(family.unknowns[0]), y_(family.unknowns[1]) {
    for (const Polynomial& equation : family.equations) add_curves(equation);
    // The whole of a vertical line of solutions lies over one x, and there all curves matter.
    const bool is_constrained = !family.equations.empty() && lines_.empty();
    const std::size_t equation_count = curves_.size();
    std::vector<Polynomial> conditions = family.conditions;
    std::ranges::sort(conditions);
    for (const Polynomial& condition : conditions) add_curves(condition);
    for (std::size_t i = 0; i < (is_constrained ? equation_count : curves_.size()); ++i) {
      add_asymptotes(curves_[i]);
      add_shadow(discriminant(curves_[i], y_), i, i);
      for (std::size_t j = i + 1; j < curves_.size(); ++j) add_shadow(resultant(curves_[i], curves_[j], y_), i, j);
    }
    project_shadows();
    project_vertical(lines_, border_.events);
    project_vertical(asymptotes_, border_.escape);
    for (const Polynomial& line : lines_) {
      for (const Polynomial& asymptote : asymptotes_) add_meeting(line, asymptote, border_.escape);
    }
  }

  const Border& border() const { return border_; }

 private:
  // An irreducible polynomial for the x of the points where two curves meet, or where one has a vertical tangent.
  struct Shadow {
    Polynomial polynomial;
    std::size_t first, second;  // the curves, rising
    bool moves;                 // they depend on the parameters
  };

  bool has_parameter(const Polynomial& p) const {
    return std::ranges::any_of(p.variables(), [&](Variable v) { return v != x_ && v != y_; });
  }

  // The factors with x. The others join `escape`.
  std::vector<Factor> factors_with_x(const Polynomial& p) {
    THOM_CHECK(!p.is_zero());
    std::vector<Factor> factors = factor(p).factors;
    std::erase_if(factors, [&](const Factor& part) {
      if (part.base.contains(x_) || part.base.contains(y_)) return false;
      border_.escape.push_back(part.base);
      return true;
    });
    return factors;
  }

  void add_curves(const Polynomial& p) {
    for (const Factor& part : factors_with_x(p)) {
      if (!part.base.contains(y_)) {
        lines_.insert(part.base);
      } else if (std::ranges::find(curves_, part.base) == curves_.end()) {
        curves_.push_back(part.base);
      }
    }
  }

  // Over an asymptote the curve must keep its degree.
  void add_asymptotes(const Polynomial& curve) {
    for (const Factor& part : factors_with_x(curve.leading_coefficient(y_))) {
      asymptotes_.insert(part.base);
      Polynomial rest = curve;
      while (try_divide(rest.leading_coefficient(y_), part.base)) rest = rest.reductum(y_);
      const Polynomial lead = rest.leading_coefficient(y_);
      border_.escape.push_back(lead.contains(x_) ? resultant(part.base, lead, x_) : lead);
    }
  }

  void add_shadow(const Polynomial& p, std::size_t first, std::size_t second) {
    const bool moves = has_parameter(curves_[first]) || has_parameter(curves_[second]);
    for (const auto& [base, multiplicity] : factors_with_x(p)) {
      const auto coincides = [&, &base = base](const Shadow& other) {
        return other.polynomial == base && (moves || other.moves);
      };
      if ((moves && (multiplicity > 1 || lines_.contains(base))) || std::ranges::any_of(shadows_, coincides)) {
        border_.is_transversal = false;
      }
      shadows_.push_back({base, first, second, moves});
    }
  }

  // Points that meet lie on a common curve. If all is transversal, each event shows within one shadow, or is the
  // meeting of three curves, for which the two shadows on the first of them suffice.
  bool can_meet(const Shadow& a, const Shadow& b) const {
    if (a.first == b.first && a.second == b.second) return true;
    if (border_.is_transversal) return a.first == b.first && a.first != a.second && b.first != b.second;
    return a.first == b.first || a.first == b.second || a.second == b.first || a.second == b.second;
  }

  void project_shadows() {
    for (auto a = shadows_.begin(); a != shadows_.end(); ++a) {
      border_.escape.push_back(a->polynomial.leading_coefficient(x_));
      add_meeting(a->polynomial, a->polynomial, border_.events);
      for (auto b = shadows_.begin(); b != a; ++b) {
        if (can_meet(*a, *b)) add_meeting(a->polynomial, b->polynomial, border_.events);
      }
    }
  }

  void project_vertical(const std::set<Polynomial>& verticals, std::vector<Polynomial>& with_shadows) {
    for (const Polynomial& vertical : verticals) {
      border_.escape.push_back(vertical.leading_coefficient(x_));
      for (const Polynomial& other : verticals) add_meeting(vertical, other, border_.escape);
      for (const Shadow& shadow : shadows_) add_meeting(vertical, shadow.polynomial, with_shadows);
    }
  }

  void add_meeting(const Polynomial& p, const Polynomial& q, std::vector<Polynomial>& into) {
    if (!has_parameter(p) && !has_parameter(q)) return;
    if (!projected_.emplace(std::min(p, q), std::max(p, q), &into == &border_.escape).second) return;
    into.push_back(p == q ? discriminant(p, x_) : resultant(p, q, x_));
  }

  const Variable x_, y_;
  std::vector<Polynomial> curves_;  // irreducible, with y; those of the equation come first
  std::set<Polynomial> lines_, asymptotes_;
  std::vector<Shadow> shadows_;
  std::set<std::tuple<Polynomial, Polynomial, bool>> projected_;
  Border border_;
};

}  // namespace

Border plane_border(const Family& family) {
  THOM_CHECK(family.unknowns.size() == 2 && family.equations.size() <= 1);
  return PlaneBorder(family).border();
}

}  // namespace thom
