#include "host/solver/gathered_results.hpp"

#include "host/parallel/ranks.hpp"

namespace highfill {
namespace {

/// Members, by their indices in the whole model, and last the variable. An empty one means that there are no more.
using Question = std::vector<int>;

std::vector<double> answer(Subdomain const& subdomain, Results const& own, Question question) {
  auto const variable = static_cast<Variable>(question.back());
  Site const site = kind_of(variable).site;
  if (site == Site::kModel) return {own.energy(variable)};
  question.pop_back();
  int const count = subdomain.first_from(site, subdomain.whole_count(site));
  int next = 0;  // members mostly come in order
  for (int& member : question) {
    member = next < count && subdomain.whole_index(site, next) == member ? next : subdomain.first_from(site, member);
    next = member + 1;
  }
  return own.values(variable, question);
}

class GatheredResults : public Results {
 public:
  GatheredResults(Subdomain const& subdomain, ActiveSet const& active_set, Results const& own)
      : subdomain_(subdomain), active_set_(active_set), own_(own) {}

  std::vector<double> values(Variable variable, std::vector<int> const& members) const override {
    VariableKind const& kind = kind_of(variable);
    std::vector<Question> questions(ranks::count());
    for (int const member : members) questions[subdomain_.rank_of(kind.site, member)].push_back(member);
    for (Question& question : questions) {
      if (!question.empty()) question.push_back(static_cast<int>(variable));
    }
    std::vector<std::vector<double>> const answers = ask(questions);
    std::vector<std::size_t> taken(answers.size());
    std::vector<double> values;
    values.reserve(members.size() * kind.components.size());
    for (int const member : members) {
      int const rank = subdomain_.rank_of(kind.site, member);
      for (std::size_t i = 0; i < kind.components.size(); ++i) values.push_back(answers[rank][taken[rank]++]);
    }
    return values;
  }

  double energy(Variable variable) const override {
    return ask(std::vector<Question>(ranks::count(), {static_cast<int>(variable)}))[0][0];
  }

  bool is_active(Site site, int member) const override { return active_set_.has(site, member); }

 private:
  std::vector<std::vector<double>> ask(std::vector<Question> const& questions) const {
    std::vector<std::vector<double>> answers(questions.size());
    for (int rank = 1; rank < ranks::count(); ++rank) {
      if (!questions[rank].empty()) ranks::send(rank, questions[rank]);
    }
    for (int rank = 0; rank < ranks::count(); ++rank) {
      if (!questions[rank].empty())
        answers[rank] = rank == 0 ? answer(subdomain_, own_, questions[0]) : ranks::receive<double>(rank);
    }
    return answers;
  }

  Subdomain const& subdomain_;
  ActiveSet const& active_set_;
  Results const& own_;
};

}  // namespace

void look_at_whole(Subdomain const& subdomain, ActiveSet const& whole_active_set, Results const& own,
                   std::function<void(Results const&)> const& look) {
  if (ranks::count() == 1) return look(own);
  if (ranks::first()) {
    look(GatheredResults(subdomain, whole_active_set, own));
    for (int rank = 1; rank < ranks::count(); ++rank) ranks::send(rank, Question());
    return;
  }
  for (Question question; !(question = ranks::receive<int>(0)).empty();)
    ranks::send(0, answer(subdomain, own, question));
}

}  // namespace highfill
