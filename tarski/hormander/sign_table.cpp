#include "tarski/hormander/sign_table.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom {
namespace {

std::size_t cell_count(const SignTable& table) { return table.empty() ? 1 : table.front().size(); }

std::size_t position_in(const std::vector<Polynomial>& family, const Polynomial& p) {
  return std::ranges::find(family, p) - family.begin();
}

// Drops the points at which no polynomial has a root.
SignTable condensed(const SignTable& table) {
  SignTable result;
  for (const std::vector<Sign>& signs : table) result.push_back({signs[0]});
  for (std::size_t point = 1; point < cell_count(table); point += 2) {
    const auto has_root = [&](const std::vector<Sign>& signs) {
      return signs[point] == Sign::zero && signs[0] != Sign::zero;
    };
    if (std::ranges::none_of(table, has_root)) continue;
    for (std::size_t i = 0; i < table.size(); ++i) {
      result[i].insert(result[i].end(), {table[i][point], table[i][point + 1]});
    }
  }
  return result;
}

// Adds a polynomial to the table, given its signs at both infinities and the points between, and those of its
// derivative on all cells.
SignTable extended(const SignTable& table, const std::vector<Sign>& at_points, const std::vector<Sign>& slopes) {
  SignTable result(table.size() + 1);
  const auto add_cell = [&](std::size_t old_cell, Sign sign) {
    for (std::size_t i = 0; i < table.size(); ++i) result[i].push_back(table[i][old_cell]);
    result.back().push_back(sign);
  };
  for (std::size_t cell = 0; cell < slopes.size(); cell += 2) {
    const Sign left = at_points[cell / 2], right = at_points[cell / 2 + 1];
    if (left != right ? sign_of(to_int(right) - to_int(left)) != slopes[cell] : left == Sign::zero) {
      throw ContradictorySigns();
    }
    if (cell > 0) add_cell(cell - 1, left);
    add_cell(cell, left == Sign::zero ? right : left);
    if (left * right != Sign::negative) continue;
    add_cell(cell, Sign::zero);
    add_cell(cell, right);
  }
  return result;
}

}  // namespace

const Polynomial& RemainderCache::remainder(const Polynomial& p, const Polynomial& q, Variable x) {
  auto found = remainders_.find({p, q, x});
  if (found == remainders_.end()) found = remainders_.emplace(std::tuple(p, q, x), pseudo_remainder(p, q, x)).first;
  return found->second;
}

const SignTableMaker::Product& SignTableMaker::as_product(const Polynomial& p) {
  if (const auto found = products_.find(p); found != products_.end()) return found->second;
  const Factorisation& parts = cache_.factorisation(p);
  Product product{parts.constant.sign(), {}};
  for (const auto& [base, multiplicity] : parts.factors) {
    if (product.unit == Sign::zero) break;
    if (!base.contains(x_)) {
      product.unit = product.unit * pow(sign_of_parameters_(base), multiplicity);
    } else if (sign_of_parameters_(base.leading_coefficient(x_)) != Sign::zero) {
      product.factors.push_back({base, multiplicity});
    } else {
      const Product& rest = as_product(base.reductum(x_));
      product.unit = product.unit * pow(rest.unit, multiplicity);
      for (const Factor& part : rest.factors) product.factors.push_back({part.base, part.multiplicity * multiplicity});
    }
  }
  if (product.unit == Sign::zero) product.factors.clear();
  return products_[p] = std::move(product);
}

void SignTableMaker::add_factors(const Product& product, Family& family) const {
  const auto is_lower = [&](const Polynomial& a, const Polynomial& b) {
    return a.degree(x_) != b.degree(x_) ? a.degree(x_) < b.degree(x_) : a < b;
  };
  for (const Factor& part : product.factors) {
    const auto place = std::ranges::lower_bound(family, part.base, is_lower);
    if (place == family.end() || *place != part.base) family.insert(place, part.base);
  }
}

std::vector<Sign> SignTableMaker::signs_of(const Product& product, const Family& family, const SignTable& table) {
  std::vector<Sign> signs(cell_count(table), product.unit);
  for (const Factor& part : product.factors) {
    const std::vector<Sign>& own = table[position_in(family, part.base)];
    for (std::size_t cell = 0; cell < signs.size(); ++cell) {
      signs[cell] = signs[cell] * pow(own[cell], part.multiplicity);
    }
  }
  return signs;
}

SignTable SignTableMaker::table(const std::vector<Polynomial>& polynomials) {
  Family family;
  for (const Polynomial& p : polynomials) add_factors(as_product(p), family);
  const SignTable& factors = family_table(family);
  SignTable result;
  for (const Polynomial& p : polynomials) result.push_back(signs_of(as_product(p), family, factors));
  return result;
}

// A polynomial of the highest degree gives way to its derivative, and is put back into the table of what is left.
const SignTable& SignTableMaker::family_table(const Family& family) {
  charge(200 * (1 + std::ssize(family)));
  if (family.empty()) return tables_[family];
  if (const auto found = tables_.find(family); found != tables_.end()) return found->second;
  const Polynomial& p = family.back();
  const Product& derivative = as_product(p.derivative(x_));
  Family lower(family.begin(), family.end() - 1);
  add_factors(derivative, lower);
  const SignTable& known = family_table(lower);
  charge(2 * microsecond + 20 * static_cast<Work>(lower.size() * cell_count(known)));
  SignTable kept;
  for (std::size_t i = 0; i + 1 < family.size(); ++i) kept.push_back(known[position_in(lower, family[i])]);
  SignTable table = condensed(extended(kept, signs_at_points(p, lower, known), signs_of(derivative, lower, known)));
  return tables_[family] = std::move(table);
}

// At minus infinity, at the points of the table, and at infinity.
std::vector<Sign> SignTableMaker::signs_at_points(const Polynomial& p, const Family& family, const SignTable& table) {
  const Sign lead = sign_of_parameters_(p.leading_coefficient(x_));
  std::vector<Sign> signs{p.degree(x_) % 2 == 0 ? lead : -lead};
  for (std::size_t point = 1; point < cell_count(table); point += 2) {
    std::size_t owner = 0;
    while (table[owner][point] != Sign::zero) ++owner;
    const std::vector<Sign>& at_roots = signs_at_roots(p, family[owner]);
    if (std::ranges::count(table[owner], Sign::zero) != std::ssize(at_roots)) throw ContradictorySigns();
    signs.push_back(at_roots[std::count(table[owner].begin(), table[owner].begin() + point, Sign::zero)]);
  }
  signs.push_back(lead);
  return signs;
}

// Of p at the roots of q, whose degree is not higher.
const std::vector<Sign>& SignTableMaker::signs_at_roots(const Polynomial& p, const Polynomial& q) {
  if (const auto found = signs_at_roots_.find({p, q}); found != signs_at_roots_.end()) return found->second;
  const Sign scale = pow(sign_of_parameters_(q.leading_coefficient(x_)), p.degree(x_) - q.degree(x_) + 1);
  const SignTable pair = table({cache_.remainder(p, q, x_), q});
  std::vector<Sign> signs;
  for (std::size_t cell = 1; cell < cell_count(pair); cell += 2) {
    if (pair[1][cell] == Sign::zero) signs.push_back(scale * pair[0][cell]);
  }
  return signs_at_roots_[{p, q}] = std::move(signs);
}

}  // namespace thom
