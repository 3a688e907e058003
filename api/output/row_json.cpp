#include "api/output/row_json.hpp"

#include "api/output/json.hpp"

namespace thom {

std::string exported(const QueryRow& row) {
  Json json = Json::object().set("format", Database::format).set("id", row.id).set("command", row.command);
  json.set("query", row.query).set("answer", row.answer).set("engine", row.engine);
  json.set("seconds", Json::in_full(row.seconds)).set("version", row.version);
  json.set("created", row.created).set("used", row.used).set("hits", row.hits);
  return json.set("key", row.key).set("result", row.result).set("checksum", row.checksum).compact_text();
}

}  // namespace thom
