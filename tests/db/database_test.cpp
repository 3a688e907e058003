#include "db/database.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>

namespace thom {
namespace {

class DatabaseFile : public testing::Test {
 protected:
  ~DatabaseFile() override { std::remove(path.c_str()); }

  static QueryRow row_about(const std::string& query) {
    QueryRow row{.key = "qe:" + query, .result = "r", .command = "qe", .query = query, .answer = "a", .version = "1"};
    row.checksum = row.expected_checksum();
    return row;
  }

  static std::vector<long> ids(const Database& database, const RowFilter& filter) {
    std::vector<long> found;
    database.for_each(filter, [&](const QueryRow& row) { found.push_back(row.id); });
    return found;
  }

  const std::string path = testing::TempDir() + "thom-" + std::to_string(getpid()) + ".db";
};

TEST_F(DatabaseFile, KeepsTextAsText) {
  const QueryRow row = row_about("'); DROP TABLE entries; -- \"é\" \\ \n%");
  Database(path, Database::IfMissing::create).insert(row);
  const Database database(path, Database::IfMissing::fail);
  const std::vector<QueryRow> found = database.with_key(row.key);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].query, row.query);
  EXPECT_TRUE(found[0].is_intact());
  EXPECT_TRUE(database.with_key("qe:").empty());
}

TEST_F(DatabaseFile, FiltersRows) {
  Database database(path, Database::IfMissing::create);
  QueryRow old = row_about("100%");
  old.used = "2001-01-01 00:00:00";
  old.version = "0";
  for (const QueryRow& row : {old, row_about("x"), row_about("xy")}) database.insert(row);
  using Ids = std::vector<long>;
  EXPECT_EQ(ids(database, {}), (Ids{1, 2, 3}));
  EXPECT_EQ(ids(database, {.id = 2}), Ids{2});
  EXPECT_EQ(ids(database, {.text = "%"}), Ids{1});
  EXPECT_EQ(ids(database, {.version = "1"}), (Ids{2, 3}));
  EXPECT_EQ(ids(database, {.newest = 2}), (Ids{2, 3}));
  EXPECT_EQ(ids(database, {.unused_days = 30}), Ids{1});
  database.count_hit(1);
  EXPECT_EQ(ids(database, {.unused_days = 30}), Ids{});
}

TEST_F(DatabaseFile, UndoesAnUnfinishedTransaction) {
  Database database(path, Database::IfMissing::create);
  {
    const sqlite::Transaction abandoned = database.transaction();
    database.insert(row_about("x"));
  }
  EXPECT_EQ(database.totals().queries, 0);
}

TEST_F(DatabaseFile, TakesOnlyRowsOfItsOwnFormat) {
  const Database database(path, Database::IfMissing::create);
  for (const char* line : {"", "{", "[1]", "{\"format\": 2}"}) EXPECT_FALSE(database.from_json(line)) << line;
  EXPECT_FALSE(database.from_json("{\"format\": 1}").value().is_intact());
}

}  // namespace
}  // namespace thom
