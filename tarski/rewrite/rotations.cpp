// The rule for points on the unit circle that only turn something, as the joints of a mechanism do.
#include <algorithm>
#include <array>

#include "lang/formula_walk.hpp"
#include "projection/subresultants.hpp"
#include "tarski/rewrite/bounds.hpp"

namespace thom {
namespace {

// a*cosine + b*sine + c
struct Sinusoid {
  Polynomial a, b, c;
  Polynomial squared_amplitude() const { return a * a + b * b; }
};

class UnitCircle {
 public:
  UnitCircle(Variable cosine, Variable sine)
      : point_{cosine, sine}, equation_(Polynomial(cosine, 2) + Polynomial(sine, 2) - 1) {}

  const Polynomial& equation() const { return equation_; }

  // An equivalent of `exists cosine, sine. circle and parts`, in which those two names may serve for other terms.
  std::optional<Formula> eliminate(const std::vector<Formula>& parts, const std::vector<Variable>& bound) const {
    std::vector<Sinusoid> sinusoids;
    for (const Formula& part : parts) {
      if (!part.is_atom() || sinusoids.size() == 2) return std::nullopt;
      const Polynomial p = pseudo_remainder(part.polynomial(), equation_, point_[1]);
      if (degree_in(p, point_) > 1) return std::nullopt;
      sinusoids.push_back({p.coefficient(point_[0], 1), p.coefficient(point_[1], 1),
                           p.coefficient(point_[0], 0).coefficient(point_[1], 0)});
    }
    if (parts.empty()) return Formula();
    if (parts.size() == 1) return takes_sign(sinusoids[0], parts[0].relation());
    if (!parts[0].is_equation() || !parts[1].is_equation()) return std::nullopt;
    return has_equal_lengths(sinusoids[0], sinusoids[1], bound);
  }

 private:
  // Its values fill the interval around c with the amplitude as radius.
  static Formula takes_sign(const Sinusoid& wave, Relation relation) {
    const Polynomial excess = wave.squared_amplitude() - wave.c * wave.c;
    if (relation == Relation::not_equal) {
      return Formula::atom(wave.a, relation) || Formula::atom(wave.b, relation) || Formula::atom(wave.c, relation);
    }
    const Formula reaches =
        Formula::atom(excess, admits(relation, Sign::zero) ? Relation::greater_equal : Relation::greater);
    return relation == Relation::equal ? reaches : reaches || Formula::atom(wave.c, relation);
  }

  // Two equations with orthogonal rows say that a vector is turned into another.
  std::optional<Formula> has_equal_lengths(Sinusoid first, const Sinusoid& second,
                                           const std::vector<Variable>& bound) const {
    const Polynomial n1 = first.squared_amplitude(), n2 = second.squared_amplitude();
    if (n1.is_zero() || n2.is_zero() || n1.primitive() != n2.primitive()) return std::nullopt;
    if (!(first.a * second.a + first.b * second.b).is_zero()) return std::nullopt;
    // A sum that holds further angles gets a name, so that it stays linear in them.
    Formula names;
    for (std::size_t i = 0; i < 2; ++i) {
      Polynomial& component = i == 0 ? first.a : first.b;
      if (component.term_count() < 2 || degree_in(component, bound) == 0) continue;
      names = names && Formula::atom(Polynomial(point_[i]) - component, Relation::equal);
      component = Polynomial(point_[i]);
    }
    const Polynomial gap =
        (first.c * first.c - first.squared_amplitude()) * n2.content() + second.c * second.c * n1.content();
    return names && Formula::atom(gap, Relation::equal);
  }

  std::array<Variable, 2> point_;  // rising
  Polynomial equation_;
};

std::optional<Formula> without_one_circle(const Formula& body, const std::vector<Variable>& bound) {
  const std::vector<Formula> parts = conjuncts_of(body);
  for (const Formula& part : parts) {
    if (!part.is_equation() || part.polynomial().term_count() != 3) continue;
    const std::vector<Variable>& pair = part.polynomial().variables();
    if (pair.size() != 2 || !std::ranges::includes(bound, pair)) continue;
    const UnitCircle circle(pair[0], pair[1]);
    if (part.polynomial() != circle.equation()) continue;
    std::vector<Formula> own, others;
    for (const Formula& other : parts) {
      if (other != part) (occurs_free(pair[0], other) || occurs_free(pair[1], other) ? own : others).push_back(other);
    }
    if (const std::optional<Formula> rest = circle.eliminate(own, bound)) return Formula::all_of(others) && *rest;
  }
  return std::nullopt;
}

}  // namespace

// exists c, s. c^2 + s^2 = 1 and a*c - b*s = x and a*s + b*c = y  ->  a^2 + b^2 = x^2 + y^2
// exists c, s. c^2 + s^2 = 1 and a*c + b*s = x  ->  a^2 + b^2 >= x^2
std::optional<Cases> remove_rotations(const Block& block) {
  std::optional<Formula> body;
  while (const std::optional<Formula> next = without_one_circle(body.value_or(block.body), block.variables))
    body = next;
  return body ? std::optional(Cases{*body}) : std::nullopt;
}

}  // namespace thom
