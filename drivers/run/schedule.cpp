#include "drivers/run/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"
#include "drivers/coordinator/clock.hpp"

namespace blockggm {

Schedule::Schedule(const Job& job, SavedRun& saved, const Inputs& inputs, const RunOptions& options)
    : job_(job),
      list_(job),
      saved_(saved),
      inputs_(inputs),
      is_study_(job.kind == JobKind::kStudy),
      checkpoint_seconds_(options.checkpoint_every),
      goals_(list_.tasks().size()),
      likely_ends_(goals_.size()),
      last_ends_(goals_.size()),
      unended_(list_.fits().size()),
      display_(options.quiet) {
  for (const Task& task : list_.tasks()) {
    progress_.push_back(saved.read(task.entry()).value_or(Entry{}).progress);
    cpu_seconds_before_ += progress_.back().cpu_seconds;
  }
  for (int fit = 0; fit < count(list_.fits()); ++fit) {
    const bool has_input = saved.read(list_.fits()[fit].entry()).has_value();
    if (!has_input && is_study_) {
      set_goals(fit, [] { return std::nullopt; });
      unprepared_.insert(fit);
      unprepared_tasks_ += count(list_.fits()[fit].tasks);
      continue;
    }
    const auto has_begun = [](const TaskProgress& done) { return done.steps > 0; };
    if (!has_input && std::ranges::any_of(progress_, has_begun)) input_of(fit);
    plan(fit);
  }
  began_ = elapsed_seconds();
}

bool Schedule::has_ended(int task) const {
  return progress_[task].failed() || progress_[task].steps >= goals_[task];
}

void Schedule::set_goals(int fit, const Judge& judge) {
  const std::vector<int>& tasks = list_.fits()[fit].tasks;
  const bool in_rounds = first_task(fit).method->runs_in_rounds();
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = 0;
  for (const int task : tasks) {
    const std::int64_t iterations = progress_[task].steps - first_task(fit).burn_in();
    if (!progress_[task].failed()) least = std::min(least, iterations);
    most = std::max(most, iterations);
  }
  const StoppingRule::Round round =
      in_rounds ? first_task(fit).rule().next_round(least, most, judge) : StoppingRule::Round{};
  for (const int task : tasks) {
    const std::int64_t burn_in = list_.tasks()[task].burn_in();
    goals_[task] = in_rounds ? burn_in + round.goal : list_.tasks()[task].planned_steps();
    likely_ends_[task] = std::max(goals_[task], burn_in + round.likely_end);
    last_ends_[task] = list_.tasks()[task].most_steps();
  }
}

bool Schedule::queue_tasks(int fit) {
  for (const int task : list_.fits()[fit].tasks) {
    if (has_ended(task)) continue;
    ready_.insert(task);
    ++unended_[fit];
  }
  if (unended_[fit] > 0) return true;
  for (const int task : list_.fits()[fit].tasks) last_ends_[task] = goals_[task];
  return false;
}

void Schedule::plan(int fit) {
  bool must_judge = false;
  set_goals(fit, [&]() -> std::optional<double> {
    must_judge = true;
    if (is_study_) return std::nullopt;
    return first_task(fit).rule().further_length(
        loaded<FitInput>(read_record(saved_, list_.fits()[fit].entry())).problem,
        read_chains_to_judge(saved_, list_, list_.fits()[fit]));
  });
  if (!queue_tasks(fit) && is_study_) unreviewed_[fit] = must_judge;
}

bool Schedule::has_next() const {
  return !ready_.empty() || !unprepared_.empty() || !unreviewed_.empty();
}

bool Schedule::must_go_on() const {
  if (!has_handed_out_task_) return !ready_.empty() || preparing_.empty();
  return backlog() == 0 && running_.empty() && preparing_.empty();
}

// Reviews come first, so that the result is written while the later fits run.
Assignment Schedule::next() {
  if (!unreviewed_.empty() && (has_handed_out_task_ || backlog() == 0)) return next_review();
  return ready_.empty() ? next_inputs() : next_task();
}

const Bytes& Schedule::input_of(int fit) {
  if (last_input_.first == fit) return last_input_.second;
  const std::string name = list_.fits()[fit].entry();
  std::optional<Entry> entry = saved_.read(name);
  if (!entry) saved_.work().write(name, entry.emplace(Entry{{}, pack(inputs_.make())}));
  last_input_ = {fit, std::move(entry->body)};
  return last_input_.second;
}

Assignment Schedule::next_task() {
  const int number = ready_.extract(ready_.begin()).value();
  const Task& task = list_.tasks()[number];
  running_[number] = elapsed_seconds();
  has_handed_out_task_ = true;
  return {number,
          Stretch{task.settings(), input_of(task.fit),
                  progress_[number].steps > 0 ? required_entry(saved_, task.entry()) : Entry{},
                  goals_[number], checkpoint_seconds_}};
}

Assignment Schedule::next_inputs() {
  const int first = *unprepared_.begin();
  const DataSet* set = list_.fits()[first].data_set;
  std::vector<std::string> methods;
  while (!unprepared_.empty() && list_.fits()[*unprepared_.begin()].data_set == set) {
    const int fit =
        preparing_[first].emplace_back(unprepared_.extract(unprepared_.begin()).value());
    methods.push_back(list_.fits()[fit].method);
    unprepared_tasks_ -= count(list_.fits()[fit].tasks);
  }
  return {chore_number(first), Chore(inputs_.chore(*set, std::move(methods)))};
}

Assignment Schedule::next_review() {
  const auto [fit, must_judge] = *unreviewed_.begin();
  unreviewed_.erase(fit);
  ReviewChore review = read_review(saved_, list_, list_.fits()[fit], job_.bfdr);
  review.judges = must_judge;
  review.rule = first_task(fit).rule();
  return {chore_number(fit), Chore(std::move(review))};
}

std::string Schedule::name_of(int number) const {
  const int fit = number - chore_number(0);
  if (fit < 0) return list_.tasks()[number].name();
  const FitTasks& named = list_.fits()[fit];
  return preparing_.contains(fit)
             ? "making set " + named.data_set->label
             : fmt::format("pooling {}/{}", named.method, named.data_set->label);
}

void Schedule::record(const TaskNews& report) {
  const int fit = report.number - chore_number(0);
  if (fit < 0) return record_task(report);
  const Record answer = decode(report.entry.body);
  const auto prepared = preparing_.extract(fit);
  prepared ? record_inputs(prepared.mapped(), loaded<InputChore::Answer>(answer))
           : record_review(fit, loaded<ReviewChore::Answer>(answer));
}

void Schedule::store(const std::string& name, const Entry& entry, double patience) {
  constexpr std::size_t kLargestInBatch = 4 << 20;
  constexpr double kLongestWait = 1;
  is_study_&& patience > 0 && entry.body.size() <= kLargestInBatch
      ? saved_.work().append(name, entry, std::min(patience, kLongestWait))
      : saved_.work().write(name, entry);
}

void Schedule::record_task(const TaskNews& report) {
  const int number = report.number;
  const Task& task = list_.tasks()[number];
  progress_[number] = report.entry.progress;
  if (report.kind == TaskNews::Kind::kProgress) return;
  // A batch keeps every state that it is given, so the periodic ones have files of their own.
  const double unsaved = elapsed_seconds() - std::exchange(running_[number], elapsed_seconds());
  const bool is_over = report.kind == TaskNews::Kind::kEnded;
  store(task.entry(), report.entry, is_over ? checkpoint_seconds_ - unsaved : 0);
  if (!is_over) return;
  running_.erase(number);
  if (report.entry.progress.failed()) {
    display_.erase();
    tell(warning("task-failed", fmt::format("{} failed, and the other tasks go on: {}", task.name(),
                                            report.entry.progress.failure)));
  }
  if (!has_ended(number)) {
    ready_.insert(number);
  } else if (--unended_[task.fit] == 0) {
    plan(task.fit);
  }
}

void Schedule::record_inputs(const std::vector<int>& fits, InputChore::Answer answer) {
  for (int k = 0; k < count(fits); ++k) {
    store(list_.fits()[fits[k]].entry(), {{}, std::move(answer.inputs.at(k))}, checkpoint_seconds_);
    plan(fits[k]);
    const Method* method = first_task(fits[k]).method;
    if (answer.faults.at(k).empty() || !faulted_.insert(method).second) continue;
    display_.erase();
    tell(warning(
        "unfit-set",
        fmt::format("{}. The method {} fits it all the same, so its scores owe much to the prior. "
                    "Other sets like it are not named",
                    answer.faults[k], method->name)));
  }
}

void Schedule::record_review(int fit, const ReviewChore::Answer& answer) {
  if (!answer.further_length) return queue_->add(fit, answer.fit);
  set_goals(fit, [&] { return answer.further_length; });
  queue_tasks(fit);
}

bool Schedule::tick() {
  saved_.work().tick();
  if (const double now = elapsed_seconds(); now >= next_display_) show_progress(now);
  return queue_ != nullptr && queue_->write_next();
}

void Schedule::show_progress(double now) {
  next_display_ = now + 1;
  const Outlook current = outlook();
  LiveProgress live;
  const double cpu_seconds = current.cpu_seconds - cpu_seconds_before_;
  if (current.cpu_seconds_left && cpu_seconds > 0) {
    const double pace = (now - began_) / cpu_seconds;
    live.seconds_left = *current.cpu_seconds_left * pace;
    const auto most = make_outlook(list_, progress_, last_ends_).cpu_seconds_left;
    display_.show(current, *current.cpu_seconds_left * pace, most.value_or(0) * pace);
  }
  for (const auto& [task, since] : running_) {
    live.tasks.push_back(task);
    live.steps.push_back(progress_[task].steps);
    live.goals.push_back(goals_[task]);
    live.cpu_seconds.push_back(progress_[task].cpu_seconds);
  }
  try {
    saved_.folder().write(kLiveEntry, entry_of(live), Durability::kCached);
  } catch (const std::system_error&) {
    next_display_ = now + 10;  // Only `status` misses it. A checkpoint will report a lasting fault.
  }
}

}  // namespace blockggm
