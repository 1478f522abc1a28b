#include "host/deck/scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "host/deck/mesh/generation.hpp"
#include "host/deck/mesh/mesh_lines.hpp"
#include "host/deck/syntax/parameters.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

class Scanner {
 public:
  Scanner(LineSource& source, Parameters& parameters, Diagnostics& diagnostics)
      : source_(source), parameters_(parameters), diagnostics_(diagnostics) {}

  Deck scan() {
    take_ = [this](std::string_view /*line*/) {
      throw Problem(source_.where(), "", "data come before any keyword; start a comment with ** and a keyword with *");
    };
    for (std::string_view line; source_.next(line);) {
      if (line[0] == '*') {
        start(read_keyword(line));
      } else {
        diagnostics_.attempt(
            [&] { take_(verbatim_ ? line : parameters_.substituted(line, source_.where(), diagnostics_)); });
      }
    }
    finish_data();
    for (auto const* open : {&open_step_, &open_scope_, &open_assembly_}) {
      if (*open)
        diagnostics_.error((*open)->problem("it is never closed; add its *END line, or the file was cut short"));
    }
    return std::move(deck_);
  }

 private:
  /// After a comma at the end of a keyword line come more parameters, or, where the comma is a stray, data.
  static bool continues_keyword(std::string const& text, std::string_view line) {
    if (line[0] == '*') return false;
    std::string_view const first = line.substr(0, line.find(','));
    if (first.find('=') != std::string_view::npos) return true;
    std::string const word = squeezed(first);
    auto const names = parameters_of(Card(text, {}).keyword());
    return std::any_of(names.begin(), names.end(), [&word](std::string_view name) { return squeezed(name) == word; });
  }

  Card read_keyword(std::string_view line) {
    Location const where = source_.where();
    std::string text(line);
    while (text.back() == ',' && source_.next(line)) {
      if (!continues_keyword(text, line)) {
        source_.put_back(line);
        break;
      }
      text += line;
    }
    return {parameters_.substituted(text, where, diagnostics_), where};
  }

  void start(Card card) {
    auto const include = [this](Card const& from) {
      source_.include(from.text("INPUT"), from.where(), from.subject());
    };
    if (card.is("INCLUDE")) {  // it may stand amid data lines, so the current keyword goes on
      diagnostics_.attempt([&] {
        card.expect_supported();
        include(card);
      });
      return;
    }
    finish_data();
    skip_data();
    head_ = std::move(card);
    verbatim_ = head_->is("HEADING") || head_->is("STEP") || head_->is("PARAMETER") || !head_->keyword().supported;
    if (head_->keyword().role != Role::kMaterial && head_->keyword().supported && !head_->is("PARAMETER"))
      material_ = nullptr;
    diagnostics_.attempt([&] {
      if (head_->has("INPUT") && head_->keyword().supported) include(*head_);
      place(*head_);
    });
  }

  void place(Card& card) {
    Role const role = card.keyword().role;
    // A material or an amplitude is judged only if something uses it.
    bool const judged_later = role == Role::kMaterial || card.is("AMPLITUDE");
    if (!judged_later) diagnostics_.attempt([&] { card.expect_supported(); });
    if (card.is_for(Reader::kScanner)) return structure(card);
    if (role == Role::kMaterial) {
      if (material_ == nullptr) throw card.problem("it belongs to no material; put it directly under a *MATERIAL");
      card.describe(" in material " + upper_case(material_->head.text("NAME")));
      return store(material_->cards);
    }
    if (open_step_ && !card.keyword().supported) deck_.steps.back().has_refused_card = true;
    if (role == Role::kHarmless || !card.keyword().supported) return;
    if (role == Role::kStep && !open_step_)
      throw card.problem("it stands outside a step; put it between *STEP and *END STEP");
    if (role == Role::kModel || (card.is("BOUNDARY") && !open_step_)) expect_before_steps(card);
    if (role == Role::kStep || (open_step_ && card.is("BOUNDARY"))) return store(deck_.steps.back().cards);
    store(open_step_ ? deck_.definitions : scope_->cards);
  }

  void structure(Card const& card) {
    if (card.is("HEADING")) {
      take_ = [this](std::string_view line) {
        if (deck_.title.empty()) deck_.title = line;
      };
    } else if (card.is("PARAMETER")) {
      take_ = [this](std::string_view line) { parameters_.define(line, source_.where()); };
      finish_ = [this] { parameters_.finish(source_.where()); };
    } else if (card.is("STEP")) {
      if (open_step_) diagnostics_.error(open_step_->problem("the next step starts before its *END STEP; add one"));
      open_step_ = card;
      deck_.steps.push_back({card, {}});  // its data lines are a description
    } else if (card.is("END STEP")) {
      close(card, open_step_, "STEP");
    } else {
      expect_before_steps(card);
      model_structure(card);
    }
  }

  void model_structure(Card const& card) {
    if (card.is("NODE") || card.is("ELEMENT") || card.is("NGEN") || card.is("NFILL") || card.is("ELGEN"))
      return start_mesh(card);
    if (card.is("SYSTEM")) {
      take_ = [this](std::string_view line) { head_->add_line(line, source_.where()); };
      finish_ = [this] { scope_->system = read_system(*head_); };
      return;
    }
    if (card.is("END PART") || card.is("END INSTANCE")) {
      scope_ = &deck_.root;
      return close(card, open_scope_, card.keyword().name.substr(4));
    }
    if (card.is("END ASSEMBLY")) return close(card, open_assembly_, "ASSEMBLY");
    refuse_data();
    std::string const name = card.name("NAME");
    auto const twice = card.problem(fmt::format("the name {} is used twice; rename one", name));
    if (card.is("MATERIAL")) {
      auto const [place, is_new] = deck_.materials.emplace(name, Section{card, {}});
      material_ = is_new ? &place->second : &spare_material_.emplace(Section{card, {}});
      if (!is_new) diagnostics_.error(twice);
    } else if (card.is("ASSEMBLY")) {
      deck_.assembly_name = name;
      open_assembly_ = card;
    } else {
      if (open_scope_) diagnostics_.error(open_scope_->problem("the next one starts before its *END line; add one"));
      open_scope_ = card;
      if (card.is("PART")) {
        if (deck_.parts.count(name) > 0) diagnostics_.error(twice);
        scope_ = &deck_.parts[name];
      } else {
        InstanceScope& instance = deck_.instances.emplace_back(InstanceScope{card, {}});
        scope_ = &instance.scope;
        take_ = [this, &instance](std::string_view line) { instance.head.add_line(line, source_.where()); };
      }
    }
  }

  void close(Card const& card, std::optional<Card>& open, std::string_view opener) {
    refuse_data();
    if (!open || !open->is(opener))
      throw card.problem(fmt::format("no *{} is open; remove this line or add one", opener));
    open.reset();
  }

  void expect_before_steps(Card const& card) const {
    if (!deck_.steps.empty()) throw card.problem("it follows the first *STEP; move it before that, or into a step");
  }

  void store(std::deque<Card>& cards) {
    Card& kept = cards.emplace_back(*head_);
    take_ = [this, &kept](std::string_view line) { kept.add_line(line, source_.where()); };
  }

  void skip_data() {
    take_ = [](std::string_view /*line*/) {};
  }

  void refuse_data() {
    take_ = [this](std::string_view line) {
      Card stray = *head_;
      stray.add_line(line, source_.where());
      stray.expect_no_rows();
    };
  }

  void finish_data() {
    if (finish_) diagnostics_.attempt(finish_);
    finish_ = nullptr;
  }

  /// What the keyword makes goes into the set that it names.
  void start_mesh(Card const& card) {
    Scope& scope = *scope_;
    std::shared_ptr<ElementLines> elements;
    if (card.is("NODE")) {
      take_ = [this, nodes = NodeLines(card, scope, diagnostics_)](std::string_view line) mutable {
        nodes.take(line, source_.where());
      };
    } else if (card.is("ELEMENT")) {
      elements = std::make_shared<ElementLines>(card, scope, diagnostics_);
      take_ = [this, elements](std::string_view line) { elements->take(line, source_.where()); };
    } else {
      take_ = [this, &card, row = Row(card.subject())](std::string_view line) mutable {
        row.read(line, source_.where());
        generator_.generate(card, row, *scope_);
      };
    }
    bool const of_nodes = card.keyword().name[0] == 'N';
    char const* const parameter = of_nodes ? "NSET" : "ELSET";
    auto const count = [&scope, of_nodes] { return of_nodes ? scope.mesh.node_count() : scope.mesh.element_count(); };
    finish_ = [&scope, elements, of_nodes, count, name = card.has(parameter) ? card.name(parameter) : "",
               first = count()] {
      if (!name.empty())
        (of_nodes ? scope.node_sets : scope.element_sets).push_back({name, first, count(), scope.cards.size()});
      if (elements) elements->finish();
    };
  }

  LineSource& source_;
  Parameters& parameters_;
  Diagnostics& diagnostics_;
  Generator generator_;
  Deck deck_;
  Scope* scope_ = &deck_.root;
  Section* material_ = nullptr;
  std::optional<Section> spare_material_;  // takes the options of a material whose name is taken
  std::optional<Card> head_, open_scope_, open_assembly_, open_step_;

  std::function<void(std::string_view)> take_;  // a data line of the current keyword
  std::function<void()> finish_;                // after its last
  bool verbatim_ = true;                        // <name> means nothing in them
};

}  // namespace

Card const* Section::find(std::string_view keyword) const {
  auto const found = std::find_if(cards.begin(), cards.end(), [=](Card const& card) { return card.is(keyword); });
  return found == cards.end() ? nullptr : &*found;
}

Deck scan_deck(std::function<TextFile()> const& open, std::filesystem::path const& path, int first_line,
               Diagnostics& diagnostics) {
  for (Parameters parameters;; diagnostics = {}) {
    LineSource source(open(), path, first_line, diagnostics);
    Deck deck = Scanner(source, parameters, diagnostics).scan();
    if (!parameters.start_again()) return deck;
  }
}

}  // namespace highfill
