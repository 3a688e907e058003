#include "db/record.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>

#include "runtime/effort.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

// By the bits of a relation.
constexpr std::array<std::string_view, 8> relation_words{"false", "<", "=", "<=", ">", "!=", ">=", "true"};
constexpr long largest_number = 1L << 31;

std::string word_for(Variable x) { return " x" + std::to_string(index_of(x)); }

class Encoder {
 public:
  // The position of the formula's node, which is written now if it is new.
  std::string reference_to(const Formula& formula) {
    auto found = positions_.find(formula);
    if (found == positions_.end()) {
      const std::string entry = entry_for(formula);
      text.append(entry).push_back(';');
      found = positions_.emplace(formula, positions_.size()).first;
    }
    return " " + std::to_string(found->second);
  }

  std::string text;

 private:
  std::string entry_for(const Formula& formula) {
    if (formula.is_constant()) return formula.is_true() ? "true" : "false";
    std::string entry;
    if (formula.is_atom()) {
      entry = relation_words[bits_of(formula.relation())];
      for (const Term& term : formula.polynomial().terms()) {
        charge(200);
        entry += " " + term.coefficient.to_string();
        for (const Power& power : term.powers) {
          entry += word_for(power.variable);
          if (power.exponent > 1) entry += "^" + std::to_string(power.exponent);
        }
      }
    } else if (formula.is_junction()) {
      entry = formula.kind() == Kind::conjunction ? "and" : "or";
      for (const Formula& operand : formula.operands()) entry += reference_to(operand);
    } else {
      entry = formula.kind() == Kind::exists ? "exists" : "forall";
      for (const Variable x : formula.bound()) entry += word_for(x);
      entry += reference_to(formula.body());
    }
    return entry;
  }

  std::unordered_map<Formula, std::size_t> positions_;
};

// Removes the text up to the separator, and that too.
std::string_view take_until(char separator, std::string_view& text) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

long number_from(std::string_view word) {
  long number = -1;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size() || number < 0 || number >= largest_number) {
    throw DamagedRecord();
  }
  return number;
}

Power power_from(std::string_view word) {
  const Variable x = variable_at(number_from(take_until('^', word).substr(1)));
  return {x, word.empty() ? 1 : number_from(word)};
}

Polynomial polynomial_from(std::string_view words) {
  std::vector<Term> terms;
  while (!words.empty()) {
    charge(100);
    const std::string_view word = take_until(' ', words);
    if (!word.starts_with('x')) {
      try {
        terms.push_back({Integer::parse(word), {}});
      } catch (const std::invalid_argument&) {
        throw DamagedRecord();
      }
      continue;
    }
    const Power power = power_from(word);
    if (terms.empty() || power.exponent == 0) throw DamagedRecord();
    std::vector<Power>& powers = terms.back().powers;
    if (!powers.empty() && powers.back().variable >= power.variable) throw DamagedRecord();
    powers.push_back(power);
  }
  return Polynomial::from_terms(terms);
}

std::vector<Formula> referents(std::string_view words, const std::vector<Formula>& nodes) {
  std::vector<Formula> formulas;
  while (!words.empty()) {
    const std::size_t position = number_from(take_until(' ', words));
    if (position >= nodes.size()) throw DamagedRecord();
    formulas.push_back(nodes[position]);
  }
  return formulas;
}

Formula node_from(std::string_view head, std::string_view words, const std::vector<Formula>& nodes) {
  if (head == "and") return Formula::all_of(referents(words, nodes));
  if (head == "or") return Formula::any_of(referents(words, nodes));
  if (head == "exists" || head == "forall") {
    std::vector<Variable> bound;
    while (words.starts_with('x')) bound.push_back(power_from(take_until(' ', words)).variable);
    const std::vector<Formula> body = referents(words, nodes);
    if (body.size() != 1) throw DamagedRecord();
    return head == "exists" ? Formula::exists(bound, body[0]) : Formula::forall(bound, body[0]);
  }
  if (head == "true" || head == "false") return Formula::constant(head == "true");
  const auto* const relation = std::ranges::find(relation_words, head);
  if (relation == relation_words.end()) throw DamagedRecord();
  return Formula::atom(polynomial_from(words), static_cast<Relation>(relation - relation_words.begin()));
}

}  // namespace

std::string encode(const Record& record) {
  Encoder encoder;
  std::string lists = "formulas";
  for (const Formula& formula : record.formulas) lists += encoder.reference_to(formula);
  lists += ";numbers";
  for (const long number : record.numbers) lists += " " + std::to_string(number);
  return std::move(encoder.text) + lists;
}

Record decode(std::string_view text) {
  std::vector<Formula> nodes;
  while (true) {
    std::string_view words = take_until(';', text);
    const std::string_view head = take_until(' ', words);
    if (head != "formulas") {
      nodes.push_back(node_from(head, words, nodes));
      continue;
    }
    Record record{referents(words, nodes), {}};
    if (take_until(' ', text) != "numbers") throw DamagedRecord();
    while (!text.empty()) record.numbers.push_back(number_from(take_until(' ', text)));
    return record;
  }
}

}  // namespace thom
