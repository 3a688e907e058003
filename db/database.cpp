#include "db/database.hpp"

#include <sys/stat.h>
#include <sys/vfs.h>

#include <algorithm>

#include "db/hash.hpp"

namespace thom {
namespace {

constexpr std::int64_t application_id = 0x74686f6d;  // "thom"

constexpr const char* schema = R"(
  PRAGMA application_id = 0x74686f6d;
  PRAGMA user_version = 1;
  CREATE TABLE entries (
    id INTEGER PRIMARY KEY, hash INTEGER NOT NULL, hits INTEGER NOT NULL, created TEXT NOT NULL, used TEXT NOT NULL,
    command TEXT NOT NULL, engine TEXT NOT NULL, seconds REAL NOT NULL, version TEXT NOT NULL, checksum TEXT NOT NULL,
    answer TEXT NOT NULL, query TEXT NOT NULL, result TEXT NOT NULL, key TEXT NOT NULL);
  CREATE INDEX entries_by_hash ON entries (hash);
  CREATE VIEW queries AS
    SELECT id, command, query, answer, engine, seconds, version, created, used, hits FROM entries;
)";

// In the order of QueryRow.
constexpr const char* select_rows =
    "SELECT id, key, result, command, query, answer, engine, seconds, version, created, used, hits, checksum "
    "FROM entries ";

QueryRow row_from(const sqlite::Statement& found) {
  return {found.integer(0), found.text(1),     found.text(2), found.text(3), found.text(4),
          found.text(5),    found.text(6),     found.real(7), found.text(8), found.text(9),
          found.text(10),   found.integer(11), found.text(12)};
}

// With the members of the filter as its parameters.
std::string where_clause(const RowFilter& filter) {
  return std::string("WHERE id IN (SELECT id FROM entries WHERE ") + (filter.id == 0 ? "1" : "id = ?1") +
         " AND (?2 = '' OR instr(query, ?2) OR instr(answer, ?2)) AND ?3 IN ('', version)"
         " AND (?4 = 0 OR julianday(used) < julianday('now') - ?4) ORDER BY id DESC LIMIT iif(?5 = 0, -1, ?5))";
}

std::int64_t hash_of(std::string_view key) { return static_cast<std::int64_t>(stable_hash(key)); }

// SQLite gives some names a meaning of their own, waits for ever on a pipe, and overwrites a file of one byte.
std::string vetted(const std::string& path) {
  constexpr long header_bytes = 100;
  struct stat file {};
  if (stat(path.c_str(), &file) == 0 && (!S_ISREG(file.st_mode) || (file.st_size > 0 && file.st_size < header_bytes))) {
    throw DatabaseError("file is not a database");
  }
  return path.starts_with('/') ? path : "./" + path;
}

// The index of a write-ahead log is shared memory, which machines cannot share.
bool is_on_network(const std::string& path) {
  constexpr std::uint32_t kinds[] = {
      0x6969,      // NFS
      0x0bd00bd0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0xaad7aaea,  // PanFS
      0x18031977,  // Weka
      0x20030528,  // OrangeFS
      0x00c36400,  // Ceph
      0x01161970,  // GFS2
      0x7461636f,  // OCFS2
      0x5346414f,  // OpenAFS
      0x6b414653,  // AFS
      0xff534d42,  // CIFS
      0xfe534d42,  // SMB2
      0x01021997,  // 9P
      0x65735546,  // FUSE, as for GlusterFS and sshfs
  };
  struct statfs system {};
  return statfs(path.c_str(), &system) == 0 && std::ranges::count(kinds, static_cast<std::uint32_t>(system.f_type)) > 0;
}

}  // namespace

std::string QueryRow::expected_checksum() const {
  StableHash sum = 0;
  for (const std::string* part : {&key, &result, &query, &answer}) sum = stable_mix(sum, stable_hash(*part));
  return std::to_string(sum);
}

Database::Database(const std::string& path, IfMissing if_missing, Journal journal, sqlite::Patience patience)
    : connection_(vetted(path), if_missing == IfMissing::create, std::move(patience)) {
  // With a write-ahead log, this loses at most the last answers in a power cut, and never the file.
  connection_.run_script("PRAGMA synchronous = NORMAL");
  if (has_schema()) {
    if (if_missing == IfMissing::create && is_on_network(path)) connection_.use_log(false);
    return;
  }
  if (if_missing == IfMissing::fail) throw DatabaseError("file is empty");
  if (journal == Journal::write_ahead && !is_on_network(path)) connection_.use_log(true);
  sqlite::Transaction creation = transaction();
  if (!has_schema()) connection_.run_script(schema);
  creation.commit();
}

bool Database::has_schema() const {
  const sqlite::Statement marks = connection_.first_row(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
      "FROM pragma_application_id, pragma_user_version");
  if (marks.integer(0) == 0 && marks.integer(2) == 0) return false;
  if (marks.integer(0) != application_id) throw DatabaseError("file is the database of another program");
  if (marks.integer(1) != format) throw DatabaseError("file was written by a newer release of thom");
  return true;
}

std::vector<QueryRow> Database::with_key(std::string_view key) const {
  std::vector<QueryRow> rows;
  auto found = connection_.query(std::string(select_rows) + "WHERE hash = ? AND key = ?", {hash_of(key), key});
  while (found.next()) rows.push_back(row_from(found));
  return rows;
}

// In a file without a log a reader keeps writers out, so none is held while the rows are visited.
void Database::for_each(const RowFilter& filter, const std::function<void(const QueryRow&)>& visit) const {
  std::vector<long> ids;
  for (auto found = connection_.query("SELECT id FROM entries " + where_clause(filter) + " ORDER BY id",
                                      {filter.id, filter.text, filter.version, filter.unused_days, filter.newest});
       found.next();) {
    ids.push_back(found.integer(0));
  }
  const auto row_with = [&](long id) -> std::optional<QueryRow> {
    auto found = connection_.query(std::string(select_rows) + "WHERE id = ?", {id});
    if (!found.next()) return std::nullopt;
    return row_from(found);
  };
  for (const long id : ids) {
    if (const std::optional<QueryRow> row = row_with(id)) visit(*row);
  }
}

DatabaseTotals Database::totals() const {
  const sqlite::Statement sums = connection_.first_row(
      "SELECT count(*), total(hits), total(seconds), total(hits * seconds), "
      "(SELECT page_count * page_size FROM pragma_page_count, pragma_page_size) FROM entries");
  return {sums.integer(0), sums.integer(1), sums.real(2), sums.real(3), sums.integer(4)};
}

std::vector<std::string> Database::structural_faults() const {
  std::vector<std::string> faults;
  for (auto found = connection_.query("PRAGMA integrity_check"); found.next();) {
    if (found.text(0) != "ok") faults.push_back(found.text(0));
  }
  return faults;
}

long Database::insert(const QueryRow& row) {
  connection_.change(
      "INSERT INTO entries (hash, key, result, command, query, answer, engine, seconds, version, hits, checksum, "
      "created, used) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ifnull(datetime(?), datetime()), "
      "ifnull(datetime(?), datetime()))",
      {hash_of(row.key), row.key, row.result, row.command, row.query, row.answer, row.engine, row.seconds, row.version,
       row.hits, row.checksum, row.created, row.used});
  return connection_.first_row("SELECT last_insert_rowid()").integer(0);
}

void Database::count_hit(long id) {
  connection_.change("UPDATE entries SET hits = hits + 1, used = datetime() WHERE id = ?", {id});
}

void Database::remove(long id) { connection_.change("DELETE FROM entries WHERE id = ?", {id}); }

void Database::compact() { connection_.run_script("VACUUM"); }

std::optional<QueryRow> Database::from_json(std::string_view line) const {
  std::string sql = "SELECT 0";
  for (const char* member : {"key", "result", "command", "query", "answer", "engine", "seconds", "version", "created",
                             "used", "hits", "checksum"}) {
    sql.append(", json_extract(?1, '$.").append(member).append("')");
  }
  sql += " WHERE iif(json_valid(?1), json_extract(?1, '$.format'), 0) = ?2";
  auto found = connection_.query(sql, {line, format});
  if (!found.next()) return std::nullopt;
  return row_from(found);
}

}  // namespace thom
