#include "lang/read/helpers.hpp"

#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"

namespace thom {

Variable Helpers::define(const std::function<Formula(const Piecewise&)>& definition_of) {
  const Variable h = symbols_.helper_variable("h");
  const Formula definition = definition_of(Piecewise(h));
  std::vector<Variable> uses = free_variables(definition);
  budget_.spend_on_steps(uses.size());
  helpers_.emplace(h, Helper{h, definition, std::nullopt, std::move(uses)});
  return h;
}

UnknownFunction Helpers::root_of_negatives(long degree) {
  const auto [known, is_new] = roots_of_negatives_.try_emplace(degree);
  return is_new ? known->second = new_function() : known->second;
}

Variable Helpers::application(UnknownFunction function, const std::vector<Piecewise>& arguments) {
  const auto [known, is_new] = applications_[function].try_emplace({arguments.begin(), arguments.end()});
  if (!is_new) return known->second;
  const Variable q = known->second = symbols_.fresh_variable("q");
  std::vector<Variable> uses;
  for (const Piecewise& argument : arguments) std::ranges::copy(argument.variables(), std::back_inserter(uses));
  helpers_.emplace(q, Helper{q, {}, Application{function, arguments}, std::move(uses)});
  return q;
}

Variable Helpers::unreadable(std::vector<Variable> uses) {
  const Variable q = symbols_.fresh_variable("q");
  applications_[UnknownFunction::unreadable];
  helpers_.emplace(q, Helper{q, {}, Application{UnknownFunction::unreadable}, std::move(uses)});
  return q;
}

const Application* Helpers::application_of(Variable x) const {
  const auto helper = helpers_.find(x);
  return helper != helpers_.end() && helper->second.application ? &*helper->second.application : nullptr;
}

std::vector<const Helper*> Helpers::support(const Formula& formula) const {
  std::vector<const Helper*> needed;
  if (helpers_.empty()) return needed;
  std::set<Variable> seen;
  for (std::vector<Variable> pending = free_variables(formula); !pending.empty();) {
    const auto found = helpers_.find(pending.back());
    pending.pop_back();
    if (found == helpers_.end() || !seen.insert(found->first).second) continue;
    const Helper& helper = found->second;
    needed.push_back(&helper);
    if (!helper.enclosed) pending.insert(pending.end(), helper.uses.begin(), helper.uses.end());
  }
  std::ranges::sort(needed, {}, &Helper::variable);
  return needed;
}

bool Helpers::depends_on(const Meaning& meaning, const std::function<bool(Variable)>& test) const {
  std::vector<Variable> pending;
  if (const auto* formula = std::get_if<Formula>(&meaning)) pending = free_variables(*formula);
  if (const auto* term = std::get_if<Piecewise>(&meaning)) pending = term->variables();
  if (const auto* array = std::get_if<Array>(&meaning)) {
    for (const ComplexTerm& entry : array->entries)
      pending = united(pending, united(entry.real.variables(), entry.imaginary.variables()));
  }
  for (std::set<Variable> seen; !pending.empty();) {
    const Variable x = pending.back();
    pending.pop_back();
    budget_.spend(1);
    if (test(x)) return true;
    const auto helper = helpers_.find(x);
    if (helper == helpers_.end() || !seen.insert(x).second) continue;
    pending.insert(pending.end(), helper->second.uses.begin(), helper->second.uses.end());
  }
  return false;
}

Formula Helpers::bind_all(const Formula& formula) const {
  std::vector<Variable> bound;
  std::vector<Formula> parts;
  for (const Helper* helper : support(formula)) {
    if (helper->application) continue;
    bound.push_back(helper->variable);
    parts.push_back(helper->definition);
  }
  if (bound.empty()) return formula;
  budget_.spend_on_steps(bound.size());
  parts.push_back(formula);
  return Formula::exists(std::move(bound), Formula::all_of(std::move(parts)));
}

Formula Helpers::bind_with(Formula::Kind quantifier, std::vector<Variable> bound, const Formula& body) {
  std::set<Variable> inside(bound.begin(), bound.end());
  std::vector<Formula> definitions;
  // Variables are numbered as they are met, so only later helpers can depend on these.
  for (auto next = helpers_.upper_bound(*inside.begin()); next != helpers_.end(); ++next) {
    Helper& helper = next->second;
    budget_.spend(1 + helper.uses.size());
    if (helper.enclosed && !helper.application) continue;
    if (std::ranges::none_of(helper.uses, [&](Variable x) { return inside.contains(x); })) continue;
    helper.enclosed = true;
    inside.insert(helper.variable);
    if (helper.application) continue;
    bound.push_back(helper.variable);
    definitions.push_back(helper.definition);
  }
  const Formula defined = Formula::all_of(std::move(definitions));
  return quantifier == Formula::Kind::exists ? Formula::exists(std::move(bound), defined && body)
                                             : Formula::forall(std::move(bound), implication(defined, body));
}

std::vector<const Helper*> Helpers::applications_in(const Formula& formula) const {
  if (applications_.empty()) return {};
  std::vector<const Helper*> found = support(formula);
  std::erase_if(found, [](const Helper* helper) { return !helper->application; });
  return found;
}

// A formula in negation normal form grows with its atoms.
Formula Helpers::without_applications(const Formula& formula, bool bound, Which which) const {
  if (applications_.empty()) return bind_all(formula);
  const auto must_go = [&](Variable x) {
    return application_of(x) != nullptr && (which == Which::all || helpers_.at(x).enclosed);
  };
  return map_atoms(bind_all(formula), [&](const Formula& atom) {
    return std::ranges::any_of(atom.polynomial().variables(), must_go) ? Formula::constant(bound) : atom;
  });
}

}  // namespace thom
