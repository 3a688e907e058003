// Sines and cosines. While a formula is read, each is a variable of its own, and its angle an ordinary one. Once all
// uses of an angle are known, it is replaced by a point on the unit circle.
#pragma once

#include <map>

#include "lang/lower/calculus.hpp"
#include "lang/query.hpp"

namespace thom {

// Every function throws Fault on bad input.
class Angles {
 public:
  Angles(Symbols& symbols, TermBuilder& builder, Calculus& calculus)
      : symbols_(symbols), builder_(builder), calculus_(calculus) {}

  // The variable that stands for the number.
  Variable pi();

  enum class Function { cosine, sine };
  // `where` is the text of the call.
  Piecewise value(Function function, const Piecewise& argument, std::string_view where);

  // The variables as they were typed: each sine and cosine gives way to those of its angle, and the number pi is none.
  std::vector<Variable> typed_variables(const std::vector<Variable>& variables) const;
  bool is_angle_in(Variable t, const Formula& formula) const;
  // `exists bound. body`, with the angles among these variables replaced.
  Formula exists(std::vector<Variable> bound, Formula body);

  // Replaces the free angles by variables named sin(t) and cos(t), and variables named pi by the number if `has_angle`.
  // An angle that is compared with multiples of pi also stays, unless it is among the `optimised`.
  Query lowered(Query query, bool has_angle, const std::vector<Variable>& optimised = {});

 private:
  // The sum of these multiples of variables, and of pi.
  struct Angle {
    std::map<Variable, Rational> multiples;
    Rational of_pi;
    friend auto operator<=>(const Angle&, const Angle&) = default;

    Rational multiple_of(Variable t) const { return multiples.contains(t) ? multiples.at(t) : Rational(0); }
    void add(const Angle& other, const Rational& factor);
  };
  struct Point {
    Polynomial cosine, sine;
  };
  // Values of an angle, in multiples of pi, on which its comparisons leave the same formula.
  struct Range {
    std::optional<Rational> low, high;
    bool has_low = false, has_high = false;
    Formula body;

    bool covers(const Rational& period) const;
  };

  bool is_pi(Variable x) const;
  Point point_at(Angle angle);
  std::vector<Angle> angles_in(const Formula& formula) const;
  Rational unit_of(Variable t, const Formula& formula) const;
  Formula with_points(const Formula& formula, const std::function<std::optional<Point>(const Angle&)>& image);

  std::vector<Rational> thresholds_of(Variable t, const Formula& formula) const;
  Formula decided_at(const Formula& formula, Variable t, const Rational& value) const;
  std::vector<Range> ranges_of(Variable t, const Formula& formula) const;
  Formula on_arc(const Point& point, const Range& range, const Rational& unit);

  bool drop_full_range(Variable t, Formula& body) const;
  Formula with_simplest_angle(Variable t, const Formula& body, std::vector<Angle>& taken);
  Formula on_circle(const Formula& formula, Variable t, const Rational& unit, Variable cosine, Variable sine);
  Formula within_ranges(const Formula& body, Variable t, const Rational& unit, Variable cosine, Variable sine);
  std::pair<Variable, Variable> named_point(Variable t, const Rational& unit, Query& query);
  void lower_optimised(Query& query, std::vector<Variable> angles);
  void lower_free(Query& query, Variable t);
  Formula with_constants(const Formula& formula);

  Symbols& symbols_;
  TermBuilder& builder_;
  Calculus& calculus_;
  std::optional<Variable> pi_;
  std::map<Angle, std::pair<Variable, Variable>> points_;  // the cosine and the sine
  std::map<Variable, std::pair<Angle, Function>> meanings_;
  std::map<Variable, std::string_view> first_uses_;  // of the angle variables
};

}  // namespace thom
