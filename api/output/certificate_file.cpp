#include "api/output/certificate_file.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "api/output/json.hpp"
#include "lang/write.hpp"

namespace thom {
namespace {

constexpr std::string_view format_name = "thom-certificate";
constexpr int version_for_one_case = 1, version_for_cases = 2;

constexpr std::pair<Relation, std::string_view> relation_names[] = {
    {Relation::greater, ">"}, {Relation::greater_equal, ">="}, {Relation::equal, "="}, {Relation::not_equal, "!="}};

std::string name_of(Relation relation) {
  return std::string(
      std::ranges::find(relation_names, relation, &std::pair<Relation, std::string_view>::first)->second);
}

class CertificateReader {
 public:
  using Node = nlohmann::json;

  CertificateReader(const Source& source, Reader& reader) : source_(source), reader_(reader) {}

  Certificates read() {
    const Node root = parsed();
    if (!root.is_object() || !root.contains("format") || root["format"] != format_name) {
      fail("this is not a certificate");
    }
    if (member(root, "version") == version_for_one_case) return {one_case(root)};
    if (member(root, "version") != version_for_cases) fail("this version of the certificate format is unknown");
    Certificates cases;
    for (const Node& entry : list(root, "cases")) cases.push_back(one_case(entry));
    if (cases.empty()) fail("there is no case");
    return cases;
  }

 private:
  Certificate one_case(const Node& root) {
    Certificate certificate;
    for (const Node& entry : list(root, "system")) {
      certificate.system.push_back({polynomial(entry, "polynomial"), relation(entry)});
    }
    certificate.strict = indices(root, "strict");
    for (const Node& entry : list(root, "squares")) {
      certificate.squares.push_back({weight(entry), polynomial(entry, "base"), indices(entry, "inequalities")});
    }
    for (const Node& entry : list(root, "multiples")) {
      certificate.multiples.push_back(
          {weight(entry), polynomial(entry, "multiplier"), index(member(entry, "equation"))});
    }
    return certificate;
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(source_.name, cause); }

  Node parsed() const {
    try {
      return Node::parse(source_.text);
    } catch (const Node::parse_error& error) {
      throw InputError(source_, std::min(std::max<std::size_t>(error.byte, 1) - 1, source_.text.size()),
                       "this is not valid JSON");
    } catch (const Node::out_of_range&) {
      fail("a number is too large");
    }
  }

  const Node& member(const Node& object, const std::string& key) const {
    if (!object.is_object() || !object.contains(key)) fail("the member \"" + key + "\" is missing");
    return object[key];
  }

  const Node& list(const Node& object, const std::string& key) const {
    if (!member(object, key).is_array()) fail("\"" + key + "\" must be an array");
    return object[key];
  }

  std::string text(const Node& object, const std::string& key) const {
    if (!member(object, key).is_string()) fail("\"" + key + "\" must be a string");
    return object[key].get<std::string>();
  }

  std::size_t index(const Node& value) const {
    if (!value.is_number_unsigned()) fail("a constraint is named by its position in \"system\", from 0");
    return value.get<std::size_t>();
  }

  ConstraintIndices indices(const Node& object, const std::string& key) const {
    ConstraintIndices result;
    for (const Node& value : list(object, key)) result.push_back(index(value));
    return result;
  }

  Relation relation(const Node& entry) const {
    for (const auto& [known, name] : relation_names) {
      if (text(entry, "relation") == name) return known;
    }
    fail("\"relation\" must be >, >=, = or !=");
  }

  Reader::ScaledPolynomial term(const Node& object, const std::string& key) {
    return reader_.polynomial(decode_source(source_.name + ": " + key, text(object, key)));
  }

  Polynomial polynomial(const Node& object, const std::string& key) {
    const auto [numerator, denominator] = term(object, key);
    if (!denominator.is_one()) fail("\"" + key + "\" must have integer coefficients");
    return numerator;
  }

  Rational weight(const Node& entry) {
    const auto [numerator, denominator] = term(entry, "weight");
    if (!numerator.is_constant()) fail("\"weight\" must be a rational number");
    return {numerator.constant_term(), denominator};
  }

  const Source& source_;
  Reader& reader_;
};

Json members_of(const Certificate& certificate, const Symbols& symbols) {
  std::vector<Json> system, squares, multiples;
  for (const auto& [p, relation] : certificate.system) {
    system.push_back(Json::object().set("polynomial", write(p, symbols)).set("relation", name_of(relation)));
  }
  for (const auto& [weight, base, inequalities] : certificate.squares) {
    squares.push_back(Json::object()
                          .set("weight", weight.to_string())
                          .set("base", write(base, symbols))
                          .set("inequalities", inequalities));
  }
  for (const auto& [weight, multiplier, equation] : certificate.multiples) {
    multiples.push_back(Json::object()
                            .set("weight", weight.to_string())
                            .set("multiplier", write(multiplier, symbols))
                            .set("equation", equation));
  }
  Json json = Json::object().set("system", system).set("strict", certificate.strict);
  return json.set("squares", squares).set("multiples", multiples);
}

}  // namespace

std::string write_certificates(const Certificates& cases, const Symbols& symbols) {
  Json json = Json::object()
                  .set("format", format_name)
                  .set("version", cases.size() == 1 ? version_for_one_case : version_for_cases);
  if (cases.size() == 1) return json.merge(members_of(cases[0], symbols)).text_in_lines();
  Json list = Json::array();
  for (const Certificate& certificate : cases) list.push(members_of(certificate, symbols));
  return json.set("cases", list).text_in_lines();
}

Certificates read_certificates(const Source& source, Reader& reader) {
  return CertificateReader(source, reader).read();
}

}  // namespace thom
