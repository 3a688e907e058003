// Invariants. One that fails ends the query with an internal error, which is better than a wrong answer.
#pragma once

namespace thom {

// Throws std::logic_error.
[[noreturn]] void fail_check(const char* condition, const char* file, int line);

// On in a checked build, in the differential tester, and under `--tune check.audits=1`.
bool audits_are_on();

// Runs an audit off the effort meter, so that races end as they do without it. Audits inside it are skipped.
class AuditScope {
 public:
  AuditScope();
  ~AuditScope();
  AuditScope(const AuditScope&) = delete;
  AuditScope& operator=(const AuditScope&) = delete;
};

}  // namespace thom

// For conditions that cost little beside the work around them. They are checked in every build.
#define THOM_CHECK(...) ((__VA_ARGS__) ? void() : ::thom::fail_check(#__VA_ARGS__, __FILE__, __LINE__))

// For conditions that may cost more than the work itself.
#define THOM_AUDIT(...)                     \
  do {                                      \
    if (::thom::audits_are_on()) {          \
      const ::thom::AuditScope audit_scope; \
      THOM_CHECK(__VA_ARGS__);              \
    }                                       \
  } while (false)
