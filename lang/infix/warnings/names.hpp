// Names need no declaration, so a slip makes a new variable. What gives it away is the other names of the question.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lang/infix/warnings/imaginary_unit.hpp"
#include "lang/read/fault.hpp"

namespace thom {

// How the statements of one question use their names.
class NameUses {
 public:
  enum class Role { free, bound, parameter, definition };

  // `token` is the name as it was typed. A quoted one is never suspected.
  void note(const std::string& name, std::string_view token, Role role);
  // A numeral such as 2e3 or 2e-3, and a name that it would hide if there were one: `e3`, or `e`.
  void note_numeral(std::string_view numeral, const std::string& hidden_name);
  // Joins the uses of another part of the question, such as an assumption.
  void add(const NameUses& other);

  void check(std::vector<Warning>& warnings) const;
  // Warns of quantified variables that have the name of a variable in the assumptions.
  void check_against_assumed(const NameUses& assumed, std::vector<Warning>& warnings) const;

  ImaginaryUnitClues imaginary_unit;
  bool has_angle = false;  // then `pi` is the number

 private:
  struct Use {
    std::string_view where;
    unsigned roles = 0;

    bool is(Role role) const { return (roles >> static_cast<unsigned>(role) & 1U) != 0; }
  };

  bool has(std::string_view name) const { return names_.contains(name); }
  std::optional<std::string> as_product(std::string_view name) const;
  bool hides_a_factor(const std::string& name) const;
  bool is_imaginary_unit(const std::string& name) const;
  std::optional<std::string> doubt_about(const std::string& name, const Use& use) const;

  std::map<std::string, Use, std::less<>> names_;
  std::map<std::string, std::string_view> numerals_;  // by the name that they would hide
};

Warning numeral_hides_name(std::string_view numeral, std::string_view name);

// Three or more letters that are not the name of a Greek one.
bool looks_like_word(std::string_view token);

}  // namespace thom
