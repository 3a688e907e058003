#include "cli/python_server.hpp"

#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <thread>

#include "api/request.hpp"
#include "api/system/descriptor.hpp"
#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

class Message {
 public:
  // Nothing at the end of the input.
  static std::optional<Message> receive() {
    std::string bytes;
    while (bytes.find('\n') == std::string::npos) {
      if (!read_some(STDIN_FILENO, bytes)) return std::nullopt;
    }
    Message message;
    std::optional<std::string> name;
    std::size_t at = bytes.find('\n');
    for (const std::string& word : split(bytes.substr(0, at++), ' ')) {
      const std::size_t size = std::stoul(word);
      while (bytes.size() < at + size) {
        if (!read_some(STDIN_FILENO, bytes)) return std::nullopt;
      }
      std::string text = bytes.substr(std::exchange(at, at + size), size);
      name ? message.values_[*std::exchange(name, {})].push_back(std::move(text)) : void(name = std::move(text));
    }
    return message;
  }

  const std::vector<std::string>& all(const std::string& name) { return values_[name]; }
  std::string_view text(const std::string& name, std::string_view otherwise = "") {
    return all(name).empty() ? otherwise : all(name)[0];
  }
  double number(const std::string& name, double otherwise = 0) { return real_number(text(name)).value_or(otherwise); }

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

Request request_in(Message& message) {
  const Options options{.from = std::string(message.text("syntax", "auto")),
                        .assume = std::string(message.text("assume")),
                        .engine = std::string(message.text("engine", "auto")),
                        .projection = std::string(message.text("projection", "auto")),
                        .order = message.all("order"),
                        .timeout = message.number("timeout"),
                        .memory = static_cast<long>(message.number("memory")),
                        .jobs = static_cast<int>(message.number("jobs")),
                        .cache = message.number("cache", 1) != 0,
                        .cancel = &interrupt_flag(),
                        .generic = message.number("generic") != 0,
                        .witness = message.number("witness") != 0,
                        .digits = static_cast<int>(message.number("digits", -1))};
  return {static_cast<Question::Kind>(choice_of(message.text("command"), question_words, "the command")),
          message.text("formula"),
          message.text("other"),
          message.all("variables"),
          options,
          static_cast<int>(message.number("portion")),
          static_cast<int>(message.number("portions", 1))};
}

// `recall` only looks in the cache. `compute` never does, and gives a row, which `store` puts into someone else's.
Json reply_to(Message& message, Cache& cache) {
  const std::string_view mode = message.text("mode");
  Json reply = Json::object();
  if (mode == "store") {
    const Strings& parts = message.all("row");
    Strings warnings;
    cache.store({.key = parts.at(0),
                 .result = parts.at(1),
                 .command = parts.at(2),
                 .query = parts.at(3),
                 .answer = parts.at(4),
                 .engine = parts.at(5),
                 .seconds = real_number(parts.at(6)).value(),
                 .version = parts.at(7),
                 .checksum = parts.at(8)},
                {.seconds = message.number("timeout"), .cancel = &interrupt_flag()},
                [&](std::string_view warning) { warnings.emplace_back(warning); });
    return reply.set("warnings", warnings);
  }
  const Request request = request_in(message);
  const std::optional<Result> result = serve(request, [&](Job& job) -> std::optional<Answer> {
    if (mode == "answer") return job.run(cache);
    if (mode == "recall") return job.recall(cache);
    Answer answer = job.compute_in_worker();
    if (const std::optional<QueryRow> row = request.options.cache ? job.row_for(answer) : std::nullopt) {
      reply.set("row", Strings{row->key, row->result, row->command, row->query, row->answer, row->engine,
                               Json::in_full(row->seconds).text(), row->version, row->checksum});
    }
    return answer;
  });
  if (!result) return reply;
  return reply.set("result", Json::verbatim(result->json))
      .set("latex", result->latex)
      .set("sympy", result->sympy)
      .set("warnings", result->warnings);
}

}  // namespace

int serve_python() {
  signal(SIGINT, SIG_IGN);  // a terminal sends it to both, and the interpreter decides
  std::thread([] {
    pollfd socket{STDIN_FILENO, POLLRDHUP, 0};
    while (poll(&socket, 1, -1) <= 0) continue;
    interrupt_flag() = true;
  }).detach();
  // Opening the database costs more than a look-up, so the last one used stays open.
  std::optional<Cache> cache;
  std::string path;
  while (std::optional<Message> message = Message::receive()) {
    if (!cache || path != message->text("db")) cache.emplace(path = message->text("db"));
    Json reply;
    try {
      reply = reply_to(*message, *cache);
    } catch (const std::exception&) {
      const Error error = current_error();
      reply = Json::object().set("cause", static_cast<int>(error.cause())).set("message", error.what());
    }
    if (!write_all(STDIN_FILENO, reply.text() + "\n")) break;
  }
  return 0;
}

}  // namespace thom::cli
