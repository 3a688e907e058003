// thom batch: many queries side by side, a worker each. The threads here only read, look up and print, and take
// turns at that (see Turn), so they need no other lock.
#include <algorithm>
#include <filesystem>
#include <memory>
#include <thread>

#include "api/job.hpp"
#include "cli/commands/questions.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "runtime/thread.hpp"

namespace thom::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view ask_words = "qe|reduce|solve|prove|count";

Question::Kind kind_to_ask(const Invocation& invocation) {
  const std::string word = invocation.value("--ask").value_or("qe");
  choice_of(word, ask_words, "--ask");
  const bool has_unknowns = word == "count" || word == "reduce";
  if (!has_unknowns && invocation.has("--for")) throw bad_usage("--for goes with --ask count or --ask reduce");
  if (!has_unknowns && word != "qe" && invocation.has("--generic")) warn("--generic has no effect on --ask " + word);
  return static_cast<Question::Kind>(choice_of(word, question_words, "--ask"));
}

// A shard's own file is carried to another machine, perhaps after its job was killed, so it must be whole at all times.
Database::Journal journal_for(const Invocation& invocation) {
  const bool has_own_file = invocation.has("--shard") && invocation.has("--db");
  return has_own_file ? Database::Journal::rollback : Database::Journal::write_ahead;
}

void add_folder(const std::string& folder, std::vector<Operand>& inputs) {
  const std::size_t before = inputs.size();
  try {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      const fs::path ending = entry.path().extension();
      if ((ending == ".thom" || ending == ".smt2" || ending == ".in") && !entry.is_directory()) {
        inputs.push_back({entry.path()});
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw bad_input(folder + ": " + error.code().message());
  }
  if (inputs.size() == before) throw bad_input(folder + ": no .thom, .smt2 or .in files in this folder");
  std::ranges::sort(inputs.begin() + before, inputs.end(), {}, &Operand::text);
}

std::vector<Operand> inputs_of(const Invocation& invocation) {
  const std::vector<std::string> shard = split(invocation.value("--shard").value_or("1/1"), '/');
  const long number = shard.size() == 2 ? whole_number(shard[0]).value_or(0) : 0;
  const long count = shard.size() == 2 ? whole_number(shard[1]).value_or(0) : 0;
  if (number < 1 || number > count) throw bad_usage("--shard takes I/N, with I from 1 to N");

  std::vector<Operand> inputs;
  for (const Operand& operand : invocation.operands) {
    std::error_code unreadable;
    if (!operand.is_formula && fs::is_directory(operand.text, unreadable)) {
      add_folder(operand.text, inputs);
    } else {
      inputs.push_back(operand);
    }
  }
  long position = 0;
  std::erase_if(inputs, [&](const Operand& /*input*/) { return position++ % count != number - 1; });
  return inputs;
}

// As RFC 4180 has it. A spreadsheet would take a cell that begins with a sign for a formula, unless an apostrophe
// leads.
std::string csv_row(const std::vector<std::string>& cells) {
  std::string row;
  for (const std::string& cell : cells) {
    const std::size_t first = cell.find_first_not_of(" \n");
    const bool is_risky = first != std::string::npos && cell.find_first_of("=+-@\t\r") == first;
    const bool is_quoted = is_risky || cell.find_first_of(",;\"\t\r\n") != std::string::npos;
    row.append(&cell == cells.data() ? "" : ",").append(is_quoted ? "\"" : "").append(is_risky ? "'" : "");
    for (const char c : cell) row.append(c == '"' ? 2 : 1, c);
    row.append(is_quoted ? "\"" : "");
  }
  return row;
}

class Batch {
 public:
  explicit Batch(const Invocation& invocation)
      : invocation_(invocation),
        kind_(kind_to_ask(invocation)),
        settings_(invocation.settings),
        shows_status_(static_cast<bool>(std::exchange(settings_.progress, {}))),
        cache_(settings_.database, journal_for(invocation)),
        inputs_(inputs_of(invocation)) {
    settings_.jobs = 1;
  }

  int run(int jobs) {
    if (is_csv_) print_line("file,query,label,status,answer,verdict,seconds,cached,message");
    std::vector<std::jthread> threads;
    threads.reserve(jobs);
    for (int started = 0; started < jobs; ++started) threads.emplace_back([this] { serve(); });
    threads.clear();
    if (stopped_by_) std::rethrow_exception(stopped_by_);
    return worst_status_;
  }

  std::string summary() const {
    return std::to_string(answered_) + " answered (" + std::to_string(cached_) + " from the cache), " +
           std::to_string(limited_) + " over a limit, " + std::to_string(failed_) + " failed";
  }

 private:
  struct File {
    std::string name;
    Reader reader;
    std::vector<QueryOrError> queries;
    std::size_t taken = 0;
  };

  struct Outcome {
    Json json;
    std::string status, answer, verdict;
    double seconds = 0;
    bool cached = false;
    std::string message;
  };

  void serve() {
    try {
      on_large_stack([this] {
        const Turn turn;
        while (const std::shared_ptr<File> file = file_with_work()) answer(*file, file->taken++);
      });
    } catch (...) {
      const Turn turn;
      if (!stopped_by_) stopped_by_ = std::current_exception();
      interrupt_flag() = true;
    }
  }

  std::shared_ptr<File> file_with_work() {
    if (interrupt_flag()) throw interruption();
    while (!current_ || current_->taken == current_->queries.size()) {
      current_.reset();
      if (opened_ == inputs_.size()) return nullptr;
      const Operand& input = inputs_[opened_++];
      current_ = std::make_shared<File>();
      current_->name = input.is_formula ? "<formula>" : input.text;
      try {
        QueryList list = read_each_query(current_->reader, input.load(), settings_);
        current_->queries = std::move(list.queries);
        for (const InputError& error : list.other_errors)
          emit(*current_, std::nullopt, tally(bad_input(error.render()), 0));
      } catch (const OutputError&) {
        throw;
      } catch (...) {
        emit(*current_, std::nullopt, tally(current_error(), 0));
      }
    }
    return current_;
  }

  void answer(const File& file, std::size_t index) {
    const Stopwatch stopwatch;
    const std::string place = file.name + ", query " + std::to_string(index + 1);
    Settings settings = settings_;
    settings.warn = [&](std::string_view message) { warn(place + ": " + std::string(message)); };
    if (settings.on_statistics) {
      settings.on_statistics = [&](std::string_view lines) { print_aside(place + ":\n" + std::string(lines)); };
    }
    Outcome outcome;
    try {
      const Symbols& symbols = file.reader.symbols();
      const Question question = question_about(kind_, file.queries[index].value(), symbols, invocation_);
      Job job(question, symbols, settings);
      const Answer found = job.run(cache_);
      const Notation notation = invocation_.notation;
      outcome = {found.json(),  "ok",          is_csv_ ? found.written(notation) : "",
                 found.verdict, found.seconds, found.cached};
      if (notation != Notation::text && notation != Notation::smtlib) {
        outcome.json.set(*invocation_.value("--to"), found.written(notation));
      }
      if (settings.on_statistics) settings.on_statistics(found.statistics);
      ++answered_;
      cached_ += found.cached;
    } catch (...) {
      outcome = tally(current_error(), stopwatch.seconds());
    }
    emit(file, index, outcome);
  }

  Outcome tally(const Error& error, double seconds) {
    if (error.cause() == Error::Cause::interrupted) throw error;
    ++(is_limit(error) ? limited_ : failed_);
    worst_status_ = std::max(worst_status_, exit_status(error));
    return {
        .json = error_json(error, seconds), .status = status_word(error), .seconds = seconds, .message = error.what()};
  }

  static std::string label_of(const QueryOrError& query) {
    const auto* sound = std::get_if<Query>(&query.content);
    return query.label.empty() && sound != nullptr ? sound->text : query.label;
  }

  void emit(const File& file, std::optional<std::size_t> index, const Outcome& outcome) const {
    if (is_csv_) {
      print_line(csv_row({file.name, index ? std::to_string(*index + 1) : "",
                          index ? label_of(file.queries[*index]) : "", outcome.status, outcome.answer, outcome.verdict,
                          fixed_point(outcome.seconds, 6), outcome.cached ? "true" : "false", outcome.message}));
    } else {
      print_line(Json::object()
                     .set("file", file.name)
                     .set("query", index ? Json(*index + 1) : Json())
                     .merge(outcome.json)
                     .text());
    }
    if (shows_status_) {
      show_status(std::to_string(opened_) + "/" + std::to_string(inputs_.size()) + " files: " + summary());
    }
  }

  const Invocation& invocation_;
  const bool is_csv_ = invocation_.value("--to") == "csv";
  Question::Kind kind_;
  Settings settings_;
  bool shows_status_;
  Cache cache_;
  std::vector<Operand> inputs_;
  std::size_t opened_ = 0;
  std::shared_ptr<File> current_;
  long answered_ = 0, cached_ = 0, limited_ = 0, failed_ = 0;
  int worst_status_ = 0;
  std::exception_ptr stopped_by_;
};

int run_batch(const Invocation& invocation) {
  invocation.require_operands(1, any_number);
  Batch batch(invocation);
  catch_termination();
  const int status = batch.run(invocation.settings.job_count());
  clear_progress();
  if (!invocation.has("--quiet")) complain(batch.summary());
  return status;
}

constexpr Option batch_options[] = {{"--ask", ask_words, "what to ask of each formula; by default qe"},
                                    unknowns_option,
                                    {"--shard", "I/N", "only every N-th file, beginning with the I-th"}};

}  // namespace

extern const Command batch_command{"batch",   "DIR|FILE...", "many queries side by side, a line of JSON or CSV each",
                                   run_batch, batch_options, {},
                                   true};

}  // namespace thom::cli
