#include "lang/infix/warnings/names.hpp"

#include <algorithm>

namespace thom {
namespace {

// The uses of an assumption are joined to those of every query, which must not take quadratic time.
constexpr std::size_t most_joined_names = 200;
constexpr std::size_t longest_split_name = 16;

bool is_greek_letter(std::string_view word) {
  return is_among(
      " alpha beta gamma delta eps epsilon zeta eta theta iota kappa lam lambda mu nu xi pi rho sigma tau phi chi psi "
      "omega ",
      ascii_lowercase(word));
}

// The name with each letter replaced by the usual one of the same shape.
std::string shape_of(std::string_view name) {
  constexpr std::u32string_view unusual = U"аеорсухіАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧµϵϕϑ";
  constexpr std::u32string_view usual = U"aeopcyxiABEKMHOPCTXoABEZHIKMNOPTYXμεφθ";
  static_assert(unusual.size() == usual.size());
  std::string shape;
  for (Character next{}; (next = first_character(name)).size > 0; name.remove_prefix(next.size)) {
    const std::size_t at = unusual.find(next.code);
    append_utf8(shape, at == std::u32string_view::npos ? next.code : usual[at]);
  }
  return shape;
}

}  // namespace

void NameUses::note(const std::string& name, std::string_view token, Role role) {
  Use& use = names_.try_emplace(name, Use{token}).first->second;
  use.roles |= 1U << static_cast<unsigned>(role);
}

void NameUses::note_numeral(std::string_view numeral, const std::string& hidden_name) {
  numerals_.emplace(hidden_name, numeral);
}

void NameUses::add(const NameUses& other) {
  imaginary_unit.add(other.imaginary_unit);
  has_angle |= other.has_angle;
  if (other.names_.size() + other.numerals_.size() > most_joined_names) return;
  for (const auto& [name, use] : other.names_) names_.try_emplace(name, use).first->second.roles |= use.roles;
  numerals_.insert(other.numerals_.begin(), other.numerals_.end());
}

// The name as a product of at least two of the names in use, if it is one.
std::optional<std::string> NameUses::as_product(std::string_view name) const {
  if (name.size() < 2 || name.size() > longest_split_name) return std::nullopt;
  std::vector<std::optional<std::string>> splits(name.size() + 1);
  splits[0] = "";
  for (std::size_t end = 1; end <= name.size(); ++end) {
    for (std::size_t start = end == name.size() ? 1 : 0; start < end && !splits[end]; ++start) {
      const std::string_view part = name.substr(start, end - start);
      if (splits[start] && has(part)) splits[end] = *splits[start] + (start > 0 ? "*" : "") + std::string(part);
    }
  }
  return splits.back();
}

// As `bx` in x^2 + bx + c, where no `b` gives it away. Components such as `cx` and `cy` come in families.
bool NameUses::hides_a_factor(const std::string& name) const {
  if (name.size() != 2 || is_greek_letter(name)) return false;
  if (name == "xy" || name == "xz" || name == "yz") return has(name.substr(0, 1)) || has(name.substr(1));
  const auto last = names_.find(name.substr(1));
  const bool is_unknown = last != names_.end() && (last->second.is(Role::bound) || last->second.is(Role::parameter));
  const auto is_one_of = [](std::string_view letters, char c) { return letters.find(c) != std::string_view::npos; };
  const bool has_free_x = name[1] == 'x' && (last != names_.end() || (has("ax") && has("bx")));
  if (!is_one_of("abckmpq", name[0]) || !(has_free_x || (is_unknown && is_one_of("xyzt", name[1])))) return false;
  for (auto other = names_.lower_bound(name.substr(0, 1)); other != names_.end() && other->first[0] == name[0];
       ++other) {
    if (other->first.size() == 2 && other->first != name) return false;
  }
  return true;
}

bool NameUses::is_imaginary_unit(const std::string& name) const {
  if ((name != "i" && name != "I") || !imaginary_unit.point_to(name)) return false;
  const bool in_epidemic = name == "I" ? has("S") : has("s") && has("r");
  const bool in_circuit = (has("v") || has("V")) && (has("r") || has("R"));
  const bool in_alphabet = name == "i" ? has("g") && has("h") : has("G") && has("H");
  return !in_epidemic && !in_circuit && !in_alphabet;
}

std::optional<std::string> NameUses::doubt_about(const std::string& name, const Use& use) const {
  if (use.where.starts_with('"') || !use.is(Role::free)) return std::nullopt;
  const std::string lower = ascii_lowercase(name);
  if (const auto product = as_product(name)) return " is one variable; for a product, write " + quoted(*product);
  if (hides_a_factor(name))
    return " is one variable; for a product, write " + quoted(name.substr(0, 1) + "*" + name[1]);
  if (has_angle && (name == "π" || name == "pi")) return std::nullopt;
  if (name == "π" || lower == "pi")
    return " is a variable here, not the number 3.14...; `constant pi;` makes `pi` the number";
  if (is_among(" inf infty infinity oo ", lower)) return " is a variable here, not infinity";
  if (is_imaginary_unit(name)) return " is a real variable here, not the imaginary unit; `constant i;` makes it that";
  for (const std::string_view function : {"sqrt", "abs", "sin", "cos", "tan", "exp", "log"}) {
    const std::string_view argument = name.starts_with(function) ? std::string_view(name).substr(function.size()) : "";
    if (!argument.empty() && (has(argument) || (function == "sqrt" && std::ranges::all_of(argument, is_digit)))) {
      return " is one variable, not a function of " + quoted(argument);
    }
  }
  return std::nullopt;
}

void NameUses::check(std::vector<Warning>& warnings) const {
  for (const auto& [name, use] : names_) {
    if (const auto doubt = doubt_about(name, use)) warnings.push_back({use.where, quoted(name) + *doubt});
    if (const std::string shape = is_ascii(name) ? name : shape_of(name); shape != name && has(shape)) {
      warnings.push_back({use.where, quoted(name) + " and " + quoted(shape) + " look alike, but are two variables"});
    }
  }
  for (const auto& [name, numeral] : numerals_) {
    if (has(name)) warnings.push_back(numeral_hides_name(numeral, name));
  }
}

void NameUses::check_against_assumed(const NameUses& assumed, std::vector<Warning>& warnings) const {
  for (const auto& [name, use] : names_) {
    if (!use.is(Role::bound) || use.is(Role::free)) continue;
    if (const auto other = assumed.names_.find(name); other != assumed.names_.end() && other->second.is(Role::free)) {
      warnings.push_back({use.where, "what is assumed of " + quoted(name) + " does not hold for this bound variable"});
    }
  }
}

Warning numeral_hides_name(std::string_view numeral, std::string_view name) {
  return {numeral, quoted(numeral) + " is one number; for a product with " + quoted(name) + ", write `*`"};
}

bool looks_like_word(std::string_view token) {
  return token.size() > 2 && std::ranges::all_of(token, is_ascii_letter) && !is_greek_letter(token);
}

}  // namespace thom
