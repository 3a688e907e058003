#include "lang/smtlib/operators.hpp"

#include <algorithm>
#include <limits>

#include "lang/limits.hpp"
#include "lang/text/unicode.hpp"

namespace thom {
namespace {

using Values = std::vector<Meaning>;

template <class T>
std::vector<T> unpacked(Values& values) {
  std::vector<T> items;
  items.reserve(values.size());
  for (Meaning& value : values) items.push_back(std::move(std::get<T>(value)));
  return items;
}

Formula related(TermBuilder& builder, const Meaning& a, Relation relation, const Meaning& b) {
  if (const auto* term = std::get_if<Piecewise>(&a)) return builder.compare(*term, relation, std::get<Piecewise>(b));
  builder.budget.spend_on_steps(2);
  const auto* record = std::get_if<Array>(&a);
  Formula same = record != nullptr ? Formula() : equivalence(std::get<Formula>(a), std::get<Formula>(b));
  for (std::size_t i = 0; record != nullptr && i < record->entries.size(); ++i) {
    same = same && builder.compare(record->entries[i].real, Relation::equal, std::get<Array>(b).entries[i].real);
  }
  return relation == Relation::equal ? same : !same;
}

template <Relation relation>
Meaning chain(TermBuilder& builder, Values& values) {
  if (values.size() == 2) return related(builder, values[0], relation, values[1]);
  std::vector<Formula> links;
  for (std::size_t i = 1; i < values.size(); ++i) links.push_back(related(builder, values[i - 1], relation, values[i]));
  return Formula::all_of(std::move(links));
}

Meaning distinct(TermBuilder& builder, Values& values) {
  std::vector<Formula> pairs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) pairs.push_back(related(builder, values[j], Relation::not_equal, values[i]));
  }
  return Formula::all_of(std::move(pairs));
}

Meaning negation(TermBuilder& /*builder*/, Values& values) { return !std::get<Formula>(values[0]); }
Meaning conjunction(TermBuilder& /*builder*/, Values& values) { return Formula::all_of(unpacked<Formula>(values)); }
Meaning disjunction(TermBuilder& /*builder*/, Values& values) { return Formula::any_of(unpacked<Formula>(values)); }

Meaning implies(TermBuilder& /*builder*/, Values& values) {
  std::vector<Formula> parts = unpacked<Formula>(values);
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = !parts[i];
  return Formula::any_of(std::move(parts));
}

Meaning exclusive_or(TermBuilder& builder, Values& values) {
  Formula odd = Formula::constant(false);
  for (const Meaning& value : values) odd = builder.budget.checked(related(builder, odd, Relation::not_equal, value));
  return odd;
}

Meaning choice(TermBuilder& builder, Values& values) {
  const Formula& condition = std::get<Formula>(values[0]);
  if (const auto* then = std::get_if<Formula>(&values[1])) {
    return (condition && *then) || (!condition && std::get<Formula>(values[2]));
  }
  if (auto* record = std::get_if<Array>(&values[1])) {
    for (std::size_t i = 0; i < record->entries.size(); ++i) {
      record->entries[i].real =
          builder.choice(condition, record->entries[i].real, std::get<Array>(values[2]).entries[i].real);
    }
    return *record;
  }
  return builder.choice(condition, std::get<Piecewise>(values[1]), std::get<Piecewise>(values[2]));
}

Meaning quotient(TermBuilder& builder, Values& values) {
  Piecewise result = std::move(std::get<Piecewise>(values[0]));
  for (std::size_t i = 1; i < values.size(); ++i) {
    result = builder.total_quotient(result, std::get<Piecewise>(values[i]));
  }
  return result;
}

Meaning power(TermBuilder& builder, Values& values) {
  const auto exponent = std::get<Piecewise>(values[1]).constant();
  if (!exponent || exponent->denominator() > limits::degree)
    builder.budget.refuse("an exponent must be a rational number");
  const Piecewise& base = std::get<Piecewise>(values[0]);
  Piecewise result =
      builder.power(exponent->is_integer() ? base : builder.total_root(base, exponent->denominator().to_long()),
                    abs(exponent->numerator()));
  return exponent->sign() == Sign::negative ? builder.total_quotient(Piecewise(Rational(1)), result) : result;
}

Meaning absolute(TermBuilder& builder, Values& values) { return builder.absolute(std::get<Piecewise>(values[0])); }

Meaning square_root(TermBuilder& builder, Values& values) {
  return builder.total_root(std::get<Piecewise>(values[0]), 2);
}

Rational number_for_integers(TermBuilder& builder, const Meaning& value) {
  const std::optional<Rational> number = std::get<Piecewise>(value).constant();
  if (!number) builder.budget.refuse("of the integers, only constant terms are supported");
  return *number;
}

Meaning whole_part(TermBuilder& builder, Values& values) {
  return Piecewise(Rational(number_for_integers(builder, values[0]).floor()));
}
Meaning is_whole(TermBuilder& builder, Values& values) {
  return Formula::constant(number_for_integers(builder, values[0]).is_integer());
}

// The remainder is never negative.
template <bool wants_remainder>
Meaning whole_division(TermBuilder& builder, Values& values) {
  const Rational a = number_for_integers(builder, values[0]), b = number_for_integers(builder, values[1]);
  if (!a.is_integer() || !b.is_integer() || b.is_zero())
    builder.budget.refuse("this takes two integers, of which the second is not zero");
  const Rational quotient = b > 0 ? (a / b).floor() : (a / b).ceil();
  return Piecewise(wants_remainder ? a - quotient * b : quotient);
}

Meaning identity(TermBuilder& /*builder*/, Values& values) { return values[0]; }

template <Relation side>
Meaning extreme(TermBuilder& builder, Values& values) {
  return builder.extreme(unpacked<Piecewise>(values), side);
}

constexpr std::size_t many = std::numeric_limits<std::size_t>::max();

constexpr std::pair<std::string_view, SmtOperator> operators[] = {
    {"=", {2, many, std::nullopt, false, chain<Relation::equal>}},
    {"<", {2, many, Sort::real, false, chain<Relation::less>}},
    {">", {2, many, Sort::real, false, chain<Relation::greater>}},
    {"<=", {2, many, Sort::real, false, chain<Relation::less_equal>}},
    {">=", {2, many, Sort::real, false, chain<Relation::greater_equal>}},
    {"and", {0, many, Sort::boolean, false, conjunction}},
    {"or", {0, many, Sort::boolean, false, disjunction}},
    {"not", {1, 1, Sort::boolean, false, negation}},
    {"/", {2, many, Sort::real, false, quotient}},
    {"=>", {2, many, Sort::boolean, false, implies}},
    {"ite", {3, 3, std::nullopt, true, choice}},
    {"xor", {1, many, Sort::boolean, false, exclusive_or}},
    {"distinct", {1, many, std::nullopt, false, distinct}},
    {"^", {2, 2, Sort::real, false, power}},
    {"pow", {2, 2, Sort::real, false, power}},
    {"if", {3, 3, std::nullopt, true, choice}},
    {"implies", {2, many, Sort::boolean, false, implies}},
    {"iff", {2, many, Sort::boolean, false, chain<Relation::equal>}},
    {"equiv", {2, many, Sort::boolean, false, chain<Relation::equal>}},
    {"abs", {1, 1, Sort::real, false, absolute}},
    {"min", {1, many, Sort::real, false, extreme<Relation::less>}},
    {"max", {1, many, Sort::real, false, extreme<Relation::greater>}},
    {"sqrt", {1, 1, Sort::real, false, square_root}},
    {"to_int", {1, 1, Sort::real, false, whole_part}},
    {"is_int", {1, 1, Sort::real, false, is_whole}},
    {"div", {2, 2, Sort::real, false, whole_division<false>}},
    {"mod", {2, 2, Sort::real, false, whole_division<true>}},
    {"to_real", {1, 1, Sort::real, false, identity}},
};

}  // namespace

const SmtOperator* find_smt_operator(std::string_view name) {
  const auto* found = std::ranges::find(operators, name, &std::pair<std::string_view, SmtOperator>::first);
  return found == std::end(operators) ? nullptr : &found->second;
}

Relation smt_order(std::string_view name) {
  if (name == "<" || name == "<=") return name == "<" ? Relation::less : Relation::less_equal;
  if (name == ">" || name == ">=") return name == ">" ? Relation::greater : Relation::greater_equal;
  return Relation::never;
}

std::optional<std::string_view> foreign_theory(std::string_view name) {
  struct Theory {
    std::string_view title;
    std::string_view names;
    std::string_view prefixes;
  };
  constexpr Theory theories[] = {
      {"integers", " Int rem div0 mod0 divisible iand floor ceil ", "int. int2"},
      {"arrays", " Array select store const eqrange ", "array."},
      {"bit-vectors", " BitVec concat extract repeat rotate_left rotate_right zero_extend sign_extend nat2bv ",
       "# bv ubv_ sbv_ int_to_bv"},
      {"floating-point numbers",
       " FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp to_fp RNE RNA RTP RTN RTZ ",
       "fp. roundNearest roundToward"},
      {"strings", " String RegLan RegEx Seq Unicode ", "str. re. seq. char."},
      {"transcendental functions",
       " sin cos tan cot sec csc exp log ln asin acos atan atan2 sinh cosh tanh asinh acosh atanh pi euler ",
       "real. arcsin arccos arctan arccot arcsec arccsc"},
      {"datatypes", " match is declare-datatype declare-datatypes tuple Tuple List nil cons ", "dt. tuple. nullable."},
      {"sets and relations", " Set Bag union intersection subset member ", "set. bag. rel. table."},
      {"finite fields", " FiniteField ", "ff."},
      {"heaps", " sep pto wand ", "sep."},
      {"higher-order terms", " lambda @ choice witness ", ""},
      {"extensions of other solvers",
       " /0 /_total ** power cbrt sgn sign oo epsilon nand nor != <=> ~ at-most at-least pble pbge pbeq "
       "real_algebraic_number root-of-with-interval root-of-with-ordering ",
       ""},
  };
  for (const Theory& theory : theories) {
    if (is_among(theory.names, name)) return theory.title;
    for (std::string_view rest = theory.prefixes; !rest.empty();) {
      const std::string_view prefix = rest.substr(0, rest.find(' '));
      if (name.starts_with(prefix)) return theory.title;
      rest.remove_prefix(std::min(prefix.size() + 1, rest.size()));
    }
  }
  return std::nullopt;
}

}  // namespace thom
