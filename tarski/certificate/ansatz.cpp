#include "tarski/certificate/ansatz.hpp"

#include <algorithm>
#include <set>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

double monomial_count(std::size_t variables, long degree) {
  double count = 1;
  for (long i = 1; i <= degree; ++i) {
    count *= (static_cast<double>(variables) + static_cast<double>(i)) / static_cast<double>(i);
  }
  return count;
}

struct Product {
  ConstraintIndices indices;
  Polynomial value;
};

// The products up to the degree, with the fewest factors first. The empty product and single factors are all there.
std::vector<Product> products_of(const std::vector<Product>& factors, long degree, bool may_repeat, std::size_t most) {
  std::vector<Product> products{{{}, 1}};
  std::vector<std::size_t> next_factors{0};
  for (std::size_t done = 0; done < products.size(); ++done) {
    for (std::size_t i = next_factors[done]; i < factors.size() && (done == 0 || products.size() < most); ++i) {
      const Polynomial& factor = factors[i].value;
      if (products[done].value.total_degree() + factor.total_degree() > degree || (done > 0 && factor.is_constant())) {
        continue;
      }
      Product longer{products[done].indices, products[done].value * factor};
      longer.indices.insert(longer.indices.end(), factors[i].indices.begin(), factors[i].indices.end());
      products.push_back(std::move(longer));
      next_factors.push_back(may_repeat ? i : i + 1);
    }
  }
  return products;
}

// By rising degree.
std::vector<Polynomial> monomials_of(const std::set<Variable>& variables, long degree) {
  std::vector<Product> factors;
  factors.reserve(variables.size());
  for (const Variable x : variables) factors.push_back({{}, Polynomial(x)});
  std::vector<Polynomial> monomials;
  for (const Product& product : products_of(factors, degree, true, -1)) monomials.push_back(product.value);
  return monomials;
}

std::span<const Polynomial> up_to_degree(const std::vector<Polynomial>& monomials, long degree) {
  return {monomials.begin(), std::ranges::upper_bound(monomials, degree, {}, &Polynomial::total_degree)};
}

// Those that no leading term of an equation divides. Modulo the equations, the others are sums of these.
std::vector<Polynomial> standard_monomials(std::vector<Polynomial> monomials, const ConstraintSystem& system) {
  for (const auto& [p, relation] : system) {
    if (relation != Relation::equal || p.is_constant()) continue;
    for (Term term : p.terms()) {
      term.coefficient = 1;
      const Polynomial lead = Polynomial::from_terms({&term, 1});
      if (lead.total_degree() < p.total_degree()) continue;
      std::erase_if(monomials, [&](const Polynomial& monomial) { return try_divide(monomial, lead).has_value(); });
      break;
    }
  }
  return monomials;
}

}  // namespace

std::optional<Ansatz> make_ansatz(const ConstraintSystem& system, long degree) {
  std::set<Variable> variables;
  std::vector<Product> inequalities, strict;
  for (std::size_t i = 0; i < system.size(); ++i) {
    const auto& [p, relation] = system[i];
    if (p.total_degree() <= degree) variables.insert(p.variables().begin(), p.variables().end());
    if (system[i].is_inequality()) inequalities.push_back({{i}, p});
    if (system[i].is_strict()) strict.push_back({{i}, relation == Relation::greater ? p : p * p});
  }
  if (degree > 1 && monomial_count(variables.size(), degree) > tuned<"certificate.most_monomials">())
    return std::nullopt;
  const std::vector<Polynomial> monomials = monomials_of(variables, degree);
  const std::vector<Polynomial> standard = standard_monomials(monomials, system);

  Ansatz ansatz{system, {}, {}};
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (system[i].relation != Relation::equal) continue;
    for (const Polynomial& monomial : up_to_degree(monomials, degree - system[i].polynomial.total_degree())) {
      ansatz.multiples.push_back({monomial, i});
    }
  }
  for (const bool is_strict : {false, true}) {
    for (const auto& [indices, value] : products_of(is_strict ? strict : inequalities, degree, is_strict,
                                                    tuned_count<"certificate.most_products">())) {
      const std::span basis = up_to_degree(standard, is_strict ? 0 : (degree - value.total_degree()) / 2);
      const Rational scale = Rational(1).times_power_of_two(1 - value.coefficient_bits());
      ansatz.blocks.push_back({indices, value, scale, {basis.begin(), basis.end()}, is_strict});
    }
  }
  return ansatz;
}

std::pair<Rational, Polynomial> combine(const std::vector<std::pair<Rational, Polynomial>>& terms) {
  Integer denominator = 1;
  for (const auto& [weight, p] : terms) denominator = lcm(denominator, weight.denominator());
  Polynomial sum;
  for (const auto& [weight, p] : terms) sum += (weight * denominator).numerator() * p;
  return {Rational(sum.content(), denominator), sum.primitive()};
}

GramEquations::GramEquations(Ansatz ansatz) : ansatz_(std::move(ansatz)) {
  do {
    std::erase_if(ansatz_.blocks, [](const Ansatz::Block& block) { return block.basis.empty(); });
    build();
  } while (drop_forced_zeros());
}

void GramEquations::build() {
  places_.clear();
  first_columns_.clear();
  std::map<std::vector<Power>, SparseRow> by_monomial;
  std::size_t column = 0;
  const auto add_column = [&](const Rational& weight, const Polynomial& p) {
    charge(400 * p.term_count());
    for (const Term& term : p.terms()) by_monomial[term.powers][column] = weight * term.coefficient;
    ++column;
  };
  for (const auto& [monomial, equation] : ansatz_.multiples) {
    add_column(1, monomial * ansatz_.system[equation].polynomial);
  }
  for (std::size_t b = 0; b < ansatz_.blocks.size(); ++b) {
    const Ansatz::Block& block = ansatz_.blocks[b];
    first_columns_.push_back(column);
    for (std::size_t j = 0; j < block.basis.size(); ++j) {
      const Polynomial partial = block.product * block.basis[j];
      for (std::size_t i = 0; i <= j; ++i) {
        places_.push_back({b, i, j});
        add_column(block.scale * (i == j ? 1 : 2), partial * block.basis[i]);
      }
    }
  }
  echelon_ = {};
  for (auto& [monomial, row] : by_monomial) echelon_.add(std::move(row));
}

// If diagonal entries add up to zero with weights of one sign, then they are zero, and so are their rows.
bool GramEquations::drop_forced_zeros() {
  std::set<std::pair<std::size_t, std::size_t>> dropped;
  const auto is_dropped = [&](const Place& at) {
    return dropped.contains({at.block, at.row}) || dropped.contains({at.block, at.column});
  };
  for (std::size_t before = -1; before != dropped.size();) {
    before = dropped.size();
    for (const SparseRow* row : rows()) {
      charge(50 * std::ssize(*row));
      Relation signs = Relation::never;
      for (const auto& [column, weight] : *row) {
        const Place& at = place(column);
        if (!is_dropped(at)) signs = signs | (at.row == at.column ? only(weight.sign()) : Relation::always);
      }
      if (signs != Relation::less && signs != Relation::greater) continue;
      for (const auto& [column, weight] : *row) {
        if (!is_dropped(place(column))) dropped.insert({place(column).block, place(column).row});
      }
    }
  }
  for (auto entry = dropped.rbegin(); entry != dropped.rend(); ++entry) {
    std::vector<Polynomial>& basis = ansatz_.blocks[entry->first].basis;
    basis.erase(basis.begin() + static_cast<long>(entry->second));
  }
  return !dropped.empty();
}

bool GramEquations::has_strict_block() const { return std::ranges::any_of(ansatz_.blocks, &Ansatz::Block::is_strict); }

std::size_t GramEquations::column(std::size_t block, std::size_t i, std::size_t j) const {
  return first_columns_[block] + std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
}

std::vector<const SparseRow*> GramEquations::rows() const {
  std::vector<const SparseRow*> result;
  for (const auto& [pivot, row] : echelon_.rows()) {
    if (pivot >= ansatz_.multiples.size()) result.push_back(&row);
  }
  return result;
}

// By completing squares; false if the matrix is not positive semidefinite.
bool GramEquations::add_squares(std::size_t block, const std::vector<Rational>& values,
                                std::vector<Certificate::Square>& squares) const {
  const Ansatz::Block& own = ansatz_.blocks[block];
  std::vector<SparseRow> rest(own.basis.size());  // the upper triangle
  for (std::size_t i = 0; i < rest.size(); ++i) {
    for (std::size_t j = i; j < rest.size(); ++j) {
      if (!values[column(block, i, j)].is_zero()) rest[i][j] = values[column(block, i, j)];
    }
  }
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i].empty()) continue;
    const auto [first, pivot] = *rest[i].begin();
    if (first != i || pivot.sign() == Sign::negative) return false;
    std::vector<std::pair<Rational, Polynomial>> terms;
    for (SparseRow& row = rest[i]; !row.empty(); row.erase(row.begin())) {
      const auto& [j, entry] = *row.begin();
      terms.emplace_back(entry, own.basis[j]);
      if (j > i) add_multiple(rest[j], -entry / pivot, row);
    }
    const auto [weight, base] = combine(terms);
    squares.push_back({own.scale * weight * weight / pivot, base.normalised(), own.constraints});
  }
  return true;
}

std::optional<Certificate> GramEquations::certificate(std::vector<Rational> values) const {
  echelon_.complete(values);
  Certificate result{ansatz_.system, {}, {}, {}};
  Rational strict_weight;
  for (std::size_t b = 0; b < ansatz_.blocks.size(); ++b) {
    const std::size_t before = result.squares.size();
    if (!add_squares(b, values, result.squares)) return std::nullopt;
    if (!ansatz_.blocks[b].is_strict || result.squares.size() == before) continue;
    Certificate::Square& term = result.squares.back();
    if (strict_weight.is_zero()) {
      strict_weight = term.weight;
      result.strict = term.inequalities;
      result.squares.pop_back();
      continue;
    }
    // Further strict products count as ordinary terms, in which a disequation belongs to the square.
    std::erase_if(term.inequalities, [&](std::size_t index) {
      if (result.system[index].is_inequality()) return false;
      term.base *= result.system[index].polynomial;
      return true;
    });
  }
  if (strict_weight.is_zero()) return std::nullopt;
  for (Certificate::Square& square : result.squares) square.weight /= strict_weight;
  std::map<std::size_t, std::vector<std::pair<Rational, Polynomial>>> by_equation;
  for (std::size_t i = 0; i < ansatz_.multiples.size(); ++i) {
    by_equation[ansatz_.multiples[i].equation].emplace_back(values[i] / strict_weight, ansatz_.multiples[i].monomial);
  }
  for (const auto& [equation, terms] : by_equation) {
    const auto [weight, multiplier] = combine(terms);
    if (!weight.is_zero()) result.multiples.push_back({weight, multiplier, equation});
  }
  return result;
}

}  // namespace thom
