// Two-level covers by prime implicants, of the set and of its complement, made multi-level by taking out common
// atoms and solving the smaller problems that remain.
#include "tarski/solution/minimise.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "runtime/check.hpp"
#include "runtime/tuning.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/row_set.hpp"

namespace thom {
namespace {

class Minimiser {
 public:
  enum class Products { of_variables, of_all };

  explicit Minimiser(const TruthTable& table, Products offered = Products::of_variables)
      : table_(table), truth_{RowSet(table.rows.size()), RowSet(table.rows.size())} {
    std::vector<Product> products;
    for (std::size_t i = 0; i < table.polynomials.size(); ++i) {
      products.push_back({table.polynomials[i], i, i});
      for (std::size_t j = 0; j < i && offered == Products::of_all; ++j) {
        const Polynomial &p = table.polynomials[i], &q = table.polynomials[j];
        if (is_worth_offering(p, q)) products.push_back({p * q, j, i});
      }
      for (std::size_t j = 0;
           j < i && products.size() < 2 * table.polynomials.size() + tuned_count<"minimise.products">(); ++j) {
        const Polynomial &p = table.polynomials[i], &q = table.polynomials[j];
        if (p.term_count() == 1 && q.term_count() == 1) products.push_back({p * q, j, i});
      }
    }
    std::ranges::stable_sort(products, {}, [](const Product& product) { return weight_of(product.polynomial); });
    for (const Product& product : products) add_literals(product);
    for (std::size_t row = 0; row < table.rows.size(); ++row) truth_[table.rows[row].truth ? 1 : 0].insert(row);
  }

  Formula run() {
    const auto depth = static_cast<int>(tuned_count<"minimise.depth">());
    Formula result = pruned(separate(truth_[1], truth_[0], depth), truth_[1], truth_[0]);
    THOM_CHECK(truth_[1].is_within(holding(result)) && truth_[0].is_within(holding(!result)));
    return result;
  }

 private:
  using Literal = std::size_t;  // its negation is the neighbour literal ^ 1
  using Cube = std::vector<Literal>;

  struct Product {
    Polynomial polynomial;
    std::size_t first, last;  // columns; the same for a polynomial of the table itself
  };

  // Two bounds on one linear term read better as an interval.
  static bool is_worth_offering(const Polynomial& p, const Polynomial& q) {
    const auto direction = [](const Polynomial& line) { return (line - line.constant_term()).normalised(); };
    const bool are_bounds = p.total_degree() == 1 && q.total_degree() == 1 && direction(p) == direction(q);
    const long terms = p.term_count() * q.term_count();
    return !are_bounds && terms > 1 && terms <= tuned_count<"minimise.most_product_terms">();
  }

  void add_literals(const Product& product) {
    charge(6000 + 30 * static_cast<Work>(table_.rows.size()));
    const bool is_single = product.first == product.last;
    for (const Sign sign : {Sign::positive, Sign::negative, Sign::zero}) {
      if (sign == Sign::zero && !is_single) continue;  // `a = 0 or b = 0` is plainer
      RowSet with(table_.rows.size()), without(table_.rows.size());
      for (std::size_t row = 0; row < table_.rows.size(); ++row) {
        const std::string& signs = table_.rows[row].signs;
        if (product.last >= signs.size()) continue;
        const Sign own = static_cast<Sign>(signs[product.last]) *
                         (is_single ? Sign::positive : static_cast<Sign>(signs[product.first]));
        (own == sign ? with : without).insert(row);
      }
      const Formula atom = Formula::atom(product.polynomial, only(sign));
      literal_of_[atom] = atoms_.size();
      literal_of_[!atom] = atoms_.size() + 1;
      atoms_.insert(atoms_.end(), {atom, !atom});
      holds_.insert(holds_.end(), {with, without});
    }
  }

  const RowSet& fails(Literal literal) const { return holds_[literal ^ 1U]; }

  // A formula that holds on `in` and fails on `out`. The depth bounds how often covers are improved recursively.
  Formula separate(const RowSet& in, const RowSet& out, int depth) {
    if (in.empty() || out.empty()) return Formula::constant(!in.empty());
    Formula direct = sum_of_products(in, out, depth);
    if (direct.atom_count() <= 2) return direct;
    return std::min(direct, !sum_of_products(out, in, depth), is_shorter);
  }

  Formula sum_of_products(const RowSet& in, const RowSet& out, int depth) {
    return pruned(factored(cover(in, out), in, out, depth), in, out);
  }

  // Grows a cube around a row. `caution` says how much it matters to keep wanted rows, against shutting others out.
  Cube implicant(std::size_t seed, RowSet wanted, const RowSet& out, const Cube& useful, double caution) const {
    Cube cube;
    for (RowSet left = out; !left.empty();) {
      Literal best = 0;
      double best_score = 0;
      for (const Literal literal : useful) {
        if (!holds_[literal].contains(seed)) continue;
        const auto shut_out = static_cast<double>(left.common(fails(literal)));
        if (shut_out == 0) continue;
        const auto kept = static_cast<double>(wanted.common(holds_[literal]));
        const double score = shut_out * (caution == 1 ? kept : std::pow(kept, caution));
        if (score > best_score) best_score = score, best = literal;
      }
      THOM_CHECK(best_score > 0);  // since the table has no conflict
      cube.push_back(best);
      left -= fails(best);
      wanted &= holds_[best];
    }
    for (std::size_t i = cube.size(); i-- > 0;) {
      RowSet left = out;
      for (const Literal other : cube) {
        if (other != cube[i]) left -= fails(other);
      }
      if (left.empty()) cube.erase(cube.begin() + static_cast<long>(i));
    }
    std::ranges::sort(cube);
    return cube;
  }

  RowSet rows_of(const Cube& cube, RowSet rows) const {
    for (const Literal literal : cube) rows &= holds_[literal];
    return rows;
  }

  std::vector<Cube> cover(const RowSet& in, const RowSet& out) const {
    Cube useful;
    for (Literal literal = 0; literal < holds_.size(); ++literal) {
      if (in.common(holds_[literal]) > 0 && out.common(fails(literal)) > 0) useful.push_back(literal);
    }
    std::map<Cube, RowSet> candidates;
    for (const double caution : {1.0, tuned<"minimise.high_caution">(), tuned<"minimise.low_caution">()}) {
      for (RowSet left = in; !left.empty();) {
        const std::size_t seed = left.first();
        const Cube cube = implicant(seed, caution > 1 ? in : left, out, useful, caution);
        left -= candidates.try_emplace(cube, rows_of(cube, in)).first->second;
      }
      if (candidates.size() == 1 && candidates.begin()->first.size() <= 2) break;
    }
    std::vector<Cube> chosen;
    for (RowSet left = in; !left.empty();) {
      const auto best = std::ranges::max_element(candidates, {}, [&](const auto& entry) {
        return static_cast<double>(left.common(entry.second)) / static_cast<double>(entry.first.size());
      });
      chosen.push_back(best->first);
      left -= best->second;
    }
    for (std::size_t i = chosen.size(); i-- > 0;) {
      RowSet left = in;
      for (const Cube& other : chosen) {
        if (other != chosen[i]) left -= candidates.at(other);
      }
      if (left.empty()) chosen.erase(chosen.begin() + static_cast<long>(i));
    }
    return chosen;
  }

  // commonest and (...) or (...), where each bracket is also solved afresh on the rows that it answers for.
  Formula factored(const std::vector<Cube>& cubes, const RowSet& in, const RowSet& out, int depth) {
    std::map<Literal, int> counts;
    for (const Cube& cube : cubes) {
      if (cube.empty()) return {};
      for (const Literal literal : cube) ++counts[literal];
    }
    if (cubes.empty()) return Formula::constant(false);
    const Literal commonest =
        std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
    std::vector<Cube> with, without;
    RowSet own = in;
    for (Cube cube : cubes) {
      const bool has_it = std::erase(cube, commonest) > 0;
      if (!has_it) own -= rows_of(cube, in);
      (has_it ? with : without).push_back(std::move(cube));
    }
    const auto improved = [&](const std::vector<Cube>& part, const RowSet& part_in, const RowSet& part_out) {
      const Formula known = factored(part, part_in, part_out, part.size() == cubes.size() ? depth : 0);
      const bool is_worth_it = depth > 0 && part.size() > 1 && known.atom_count() > 2;
      return is_worth_it ? std::min(known, separate(part_in, part_out, depth - 1), is_shorter) : known;
    };
    const Formula first = atoms_[commonest] && improved(with, own, out - fails(commonest));
    return first || improved(without, in - holding(first), out);
  }

  // The rows where it surely holds.
  RowSet holding(const Formula& formula) const {
    if (formula.is_atom()) return holds_[literal_of_.at(formula)];
    const bool all = formula.is_true() || formula.kind() == Formula::Kind::conjunction;
    RowSet rows = all ? truth_[0] : RowSet(table_.rows.size());
    if (all) rows |= truth_[1];
    for (const Formula& operand : formula.is_junction() ? formula.operands() : std::vector<Formula>()) {
      all ? rows &= holding(operand) : rows |= holding(operand);
    }
    return rows;
  }

  // Drops operands that the rest makes needless, and replaces a part by the simplest atom that can stand for it.
  Formula pruned(const Formula& formula, const RowSet& in, const RowSet& out) const {
    if (in.empty() || out.empty()) return Formula::constant(!in.empty());
    if (formula.kind() == Formula::Kind::disjunction) return !pruned(!formula, out, in);
    for (Literal literal = 0; literal < holds_.size(); ++literal) {
      if (formula.is_atom() && atoms_[literal].polynomial() == formula.polynomial()) return formula;
      if (in.is_within(holds_[literal]) && out.is_within(fails(literal))) return atoms_[literal];
    }
    std::vector<Formula> operands = formula.operands();
    std::ranges::stable_sort(operands, is_shorter);
    std::vector<RowSet> refuted;
    refuted.reserve(operands.size());
    for (const Formula& operand : operands) refuted.push_back(holding(!operand));
    for (std::size_t i = operands.size(); i-- > 0;) {
      RowSet own = out;
      for (std::size_t j = 0; j < operands.size(); ++j) {
        if (j != i) own -= refuted[j];
      }
      operands[i] = pruned(operands[i], in, own);
      refuted[i] = holding(!operands[i]);
    }
    return Formula::all_of(std::move(operands));
  }

  const TruthTable& table_;
  RowSet truth_[2];
  std::vector<Formula> atoms_;  // by literal, the simplest polynomials first
  std::vector<RowSet> holds_;   // by literal
  std::unordered_map<Formula, Literal> literal_of_;
};

// A product counts twice.
std::size_t factors_in(const Formula& formula, const TruthTable& table) {
  if (formula.is_atom()) return std::ranges::count(table.polynomials, formula.polynomial()) > 0 ? 1 : 2;
  std::size_t count = 0;
  for (const Formula& operand : formula.is_junction() ? formula.operands() : std::vector<Formula>())
    count += factors_in(operand, table);
  return count;
}

// Drops polynomials that the others make needless, the heaviest first.
TruthTable with_few_columns(TruthTable table) {
  std::vector<Polynomial> candidates = table.polynomials;
  std::ranges::stable_sort(candidates, std::greater(), [](const Polynomial& p) { return weight_of(p); });
  for (const Polynomial& p : candidates) {
    TruthTable fewer = table.without_column(std::ranges::find(table.polynomials, p) - table.polynomials.begin());
    if (fewer.conflicts().empty()) table = std::move(fewer);
  }
  return table;
}

}  // namespace

Formula minimal_formula(const TruthTable& table) {
  const TruthTable few = with_few_columns(table);
  Formula best = Minimiser(few).run();
  const auto other_try = [&](const TruthTable& columns, Minimiser::Products offered) {
    const Work effort = static_cast<Work>(best.atom_count()) * tuned_work<"minimise.all_columns">();
    return within(effort, [&] { return Minimiser(columns, offered).run(); }).value_or(best);
  };
  // More polynomials can make for fewer atoms.
  if (best.atom_count() > 1 && few.polynomials.size() < table.polynomials.size()) {
    best = std::min(best, other_try(table, Minimiser::Products::of_variables), is_shorter);
  }
  // A product is written in its factors, so it is taken if those are no more than the atoms that it replaces.
  if (best.atom_count() > 1 && std::ssize(few.polynomials) <= tuned_count<"minimise.most_product_columns">()) {
    const Formula with_products = other_try(few, Minimiser::Products::of_all);
    const bool is_better =
        with_products.atom_count() < best.atom_count() && factors_in(with_products, few) <= factors_in(best, table);
    if (is_better) best = with_products;
  }
  return best;
}

}  // namespace thom
