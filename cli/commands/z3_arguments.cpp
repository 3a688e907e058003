#include "cli/commands/z3_arguments.hpp"

#include <unistd.h>

#include "lang/text/unicode.hpp"

namespace thom::cli {
namespace {

long z3_number(const std::string& word, const std::string& value) {
  const std::optional<long> number = whole_number(value);
  if (!number || *number < 0) throw bad_usage(word + " needs a whole number");
  return *number;
}

// The other parameters steer z3's own search.
void take_parameter(const std::string& word, Z3Arguments& z3) {
  const std::string key = word.substr(0, word.find('=')), value = word.substr(key.size() + 1);
  if (key == "timeout") z3.check_seconds = static_cast<double>(z3_number(word, value)) / 1000;
  if (key == "memory_max_size") z3.megabytes = z3_number(word, value);
  if (key == "dump_models") z3.shows_models = value == "true";
  if (key == "stats") z3.shows_statistics = value == "true";
  if (!is_among(" pp.decimal pp.decimal_precision opt.priority smtlib2_compliant ", key)) return;
  if (value.empty() || value.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") != std::string::npos)
    throw bad_usage(word + " has a bad value");
  z3.commands.append("(set-option :")
      .append(key == "smtlib2_compliant" ? "print-success" : key)
      .append(" ")
      .append(value)
      .append(")");
}

void take_flag(const std::string& word, Z3Arguments& z3) {
  const std::string flag = word.substr(0, word.find(':')), value = word.substr(std::min(flag.size() + 1, word.size()));
  if (flag == "-T") {
    z3.total_seconds = static_cast<double>(z3_number(word, value));
  } else if (flag == "-t") {
    z3.check_seconds = static_cast<double>(z3_number(word, value)) / 1000;
  } else if (flag == "-memory") {
    z3.megabytes = z3_number(word, value);
  } else if (flag == "-file") {
    z3.inputs.push_back({value});
  } else if (!is_among(" -in -smt2 -st -model -version -nw -v -rs ", flag)) {
    throw bad_usage("unknown option " + word);
  }
  z3.asks_version = z3.asks_version || flag == "-version";
  z3.shows_models = z3.shows_models || flag == "-model";
  z3.shows_statistics = z3.shows_statistics || flag == "-st";
}

}  // namespace

Z3Arguments z3_arguments(const std::vector<Operand>& operands) {
  Z3Arguments z3;
  for (const Operand& operand : operands) {
    const std::string& word = operand.text;
    const bool is_input =
        operand.is_formula || word == "-" || (!is_among(" -in -smt2 ", word) && access(word.c_str(), F_OK) == 0);
    const std::size_t end_of_key =
        word.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-");
    if (!is_input && word.starts_with('-')) {
      take_flag(word, z3);
    } else if (!is_input && end_of_key != std::string::npos && word[end_of_key] == '=' && !word.ends_with(".smt2")) {
      take_parameter(word, z3);
    } else {
      z3.inputs.push_back(operand);
    }
  }
  return z3;
}

// Debian 12 has this version, so its clients know it.
std::string z3_version() { return std::string("Z3 version 4.8.12 - 64 bit - thom ") + version(); }

}  // namespace thom::cli
