// The options of a *MATERIAL.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/deck/reading.hpp"

namespace highfill {
namespace {

constexpr double kRadiansPerDegree = M_PI / 180;

void require(bool holds, Row const& row, std::string_view what, double value, std::string_view remedy) {
  if (!holds) throw row.problem(fmt::format("{} is {}; use {}", what, value, remedy));
}

double angle_in(Row const& row, int field, char const* what) {
  double const degrees = row.real_or(field, 0, what);
  require(degrees >= 0 && degrees < 90, row, what, degrees, "0 to less than 90 degrees");
  return degrees * kRadiansPerDegree;
}

double flow_stress_ratio_in(Row const& row, int field) {
  double const ratio = row.real_or(field, 0, "the flow stress ratio K");
  if (ratio > 0 && ratio < 0.778) {
    throw row.problem(fmt::format("flow stress ratio {} makes the surface concave; use 0.778 to 1", ratio));
  }
  require(ratio >= 0 && ratio <= 1, row, "the flow stress ratio K", ratio, "0.778 to 1");
  return ratio == 0 ? 1 : ratio;
}

template <class Model>
Law with_section(Model const& model, double flow_stress_ratio) {
  if (flow_stress_ratio == 1) return Circular<Model>{model};
  return LodeDependent<Model>{model, flow_stress_ratio};
}

class MaterialReader {
 public:
  MaterialReader(Section const& section, Diagnostics& diagnostics) : section_(section), diagnostics_(diagnostics) {}

  Material read() {
    material_.name = section_.head.name("NAME");
    bool all_supported = true;
    for (Card const& card : section_.cards) {
      all_supported = diagnostics_.attempt([&] { card.expect_supported(); }) && all_supported;
      if (card.keyword().supported && card.keyword().parameters == "*") {
        diagnostics_.note(card.problem("has no effect, since the analysis has no temperature or pore pressure"));
      } else if (card.keyword().supported && find(card.keyword().name) != &card) {
        diagnostics_.error(card.problem("it is given twice; keep one"));
      }
    }
    if (find("ELASTIC") == nullptr && all_supported) {
      diagnostics_.error(
          section_.head.problem(fmt::format("material {} has no stiffness; add *ELASTIC", material_.name)));
    }
    if (find("DRUCKER PRAGER") != nullptr && find("CAP PLASTICITY") != nullptr) {
      diagnostics_.error(find("CAP PLASTICITY")->problem("the material has *DRUCKER PRAGER too; keep one of them"));
    }
    read_option("DENSITY", &MaterialReader::read_density);
    read_option("DAMPING", &MaterialReader::read_damping);
    read_option("ELASTIC", &MaterialReader::read_elastic);
    read_plasticity("DRUCKER PRAGER", "DRUCKER PRAGER HARDENING", &MaterialReader::read_drucker_prager);
    read_plasticity("CAP PLASTICITY", "CAP HARDENING", &MaterialReader::read_cap);
    return material_;
  }

 private:
  Card const* find(std::string_view keyword) const {
    auto const& cards = section_.cards;
    auto const found = std::find_if(cards.begin(), cards.end(), [=](Card const& card) { return card.is(keyword); });
    return found == cards.end() ? nullptr : &*found;
  }

  void read_option(std::string_view keyword, void (MaterialReader::*reader)(Card const&)) {
    if (Card const* const card = find(keyword)) diagnostics_.attempt([&] { (this->*reader)(*card); });
  }

  void read_plasticity(std::string_view keyword, std::string_view table_keyword,
                       void (MaterialReader::*reader)(Card const&, Card const&)) {
    Card const *const card = find(keyword), *const table = find(table_keyword);
    if (card != nullptr && table != nullptr) {
      material_.hardening = read_table(*table);
      if (!diagnostics_.attempt([&] { (this->*reader)(*card, *table); }) || material_.hardening.empty()) {
        material_.constants = elastic_;
      }
    } else if (card != nullptr || table != nullptr) {
      diagnostics_.error(
          (card != nullptr ? card : table)
              ->problem(fmt::format("it needs *{}; add that", card != nullptr ? table_keyword : keyword)));
    }
  }

  /// The one line of a card of constants. A temperature may follow them.
  Row constants(Card const& card, int count, std::string_view layout) const {
    if (card.row_count() == 0) throw card.problem(fmt::format("the data line is missing; add: {}", layout));
    if (card.row(1).size() > 0) {
      throw card.row(1).problem(
          "constants that vary with temperature or a field are not supported; keep one data line");
    }
    Row row = card.only_row();
    row.expect_at_most(count + 1, layout);
    if (row.real_or(count, 0, "the temperature") != 0) {
      diagnostics_.warning(
          row.problem(fmt::format("the last value, {}, is read as a temperature and has no effect; the line holds: {}",
                                  row.text(count), layout)));
    }
    return row;
  }

  /// Empty if any line is faulty.
  std::vector<TableRow> read_table(Card const& card) const {
    std::vector<TableRow> rows;
    bool const sound = card.for_rows(diagnostics_, [&](Row const& row) {
      if (row.size() == 0) return;
      row.expect_at_most(3, "stress, strain");
      if (row.real_or(2, 0, "the temperature") != card.row(0).real_or(2, 0, "the temperature")) {
        throw row.problem("tables that vary with temperature are not supported; keep the lines of one temperature");
      }
      TableRow const next{row.real_or(1, 0, "the strain"), row.real(0, "the stress"), 0};
      require(next.y >= 0, row, "the stress", next.y, "a value of 0 or more");
      if (!rows.empty())
        require(next.x > rows.back().x, row, "the strain", next.x, "strains that rise from line to line");
      if (card.is("CAP HARDENING")) {
        require(next.y > (rows.empty() ? 0 : rows.back().y), row, "the yield pressure", next.y,
                "pressures above 0 that rise from line to line");
      } else if (rows.empty()) {
        require(next.x == 0, row, "the first plastic strain", next.x, "0");
      }
      rows.push_back(next);
    });
    if (sound && rows.empty()) diagnostics_.error(card.problem("the table is empty; add lines of: stress, strain"));
    return sound ? rows : std::vector<TableRow>();
  }

  void scale_table(double factor) {
    for (TableRow& row : material_.hardening) row.y *= factor;
    set_slopes(material_.hardening);
  }

  void read_density(Card const& card) {
    Row const row = constants(card, 1, "density");
    material_.density = row.real(0, "the density");
    require(material_.density > 0, row, "the density", material_.density, "a value above 0");
  }

  void read_damping(Card const& card) {
    card.expect_no_rows();
    material_.mass_damping = card.real_or("ALPHA", 0);
    material_.stiffness_damping = card.real_or("BETA", 0);
    if (double const least = std::min(material_.mass_damping, material_.stiffness_damping); least < 0) {
      throw card.problem(fmt::format("a coefficient is {}; use 0 or more for ALPHA and BETA", least));
    }
  }

  void read_elastic(Card const& card) {
    card.choice("TYPE", {"ISOTROPIC"});
    Row const row = constants(card, 2, "E, nu");
    double const young = row.real(0, "Young's modulus"), poisson = row.real_or(1, 0, "Poisson's ratio");
    require(young > 0, row, "Young's modulus", young, "a value above 0");
    require(poisson > -1 && poisson < 0.5, row, "Poisson's ratio", poisson, "a value above -1 and below 0.5");
    material_.constants = elastic_ = Elastic::from_young(young, poisson);
  }

  void read_drucker_prager(Card const& card, Card const& table) {
    card.choice("SHEAR CRITERION", {"LINEAR"});
    Row const row = constants(card, 3, "beta, K, psi");
    double const beta = angle_in(row, 0, "the friction angle"), psi = angle_in(row, 2, "the dilation angle");
    double const ratio = flow_stress_ratio_in(row, 1), tan_beta = std::tan(beta), tan_psi = std::tan(psi);
    int const type = table.choice("TYPE", {"COMPRESSION", "TENSION", "SHEAR"});
    require(type != 0 || std::max(tan_beta, tan_psi) < 3, row, "an angle", row.real(beta > psi ? 0 : 2, "the angle"),
            "less than 71.5 degrees, or hardening of TYPE=SHEAR");
    if (psi > beta)
      diagnostics_.warning(row.problem("the dilation angle exceeds the friction angle, so flow creates energy"));

    double const cohesion_per_yield[] = {1 - tan_beta / 3, 1 / ratio + tan_beta / 3, 1};
    double const peeq_per_multiplier[] = {1 - tan_psi / 3, 1 / ratio + tan_psi / 3, (1 + 1 / ratio) / 2};
    scale_table(cohesion_per_yield[type]);
    for (TableRow const& line : material_.hardening) {
      if (beta == 0 && line.y == 0)
        throw table.problem("with no friction, a yield stress of 0 leaves no strength; raise it");
    }
    material_.constants =
        with_section(DruckerPrager{elastic_, tan_beta, tan_psi, peeq_per_multiplier[type], {}}, ratio);
  }

  void read_cap(Card const& card, Card const& table) {
    Row const row = constants(card, 6, "d, beta, R, initial compaction, alpha, K");
    double const cohesion = row.real_or(0, 0, "the cohesion"), beta = angle_in(row, 1, "the friction angle");
    double const eccentricity = row.real(2, "the cap eccentricity R"), alpha = row.real_or(4, 0, "alpha");
    material_.initial_compaction = row.real_or(3, 0, "the initial compaction");
    require(cohesion >= 0, row, "the cohesion", cohesion, "a value of 0 or more");
    require(cohesion > 0 || beta > 0, row, "the cohesion", cohesion, "a value above 0, since there is no friction");
    require(eccentricity >= 1e-4 && eccentricity <= 1000, row, "the cap eccentricity R", eccentricity,
            "0.0001 to 1000");
    require(material_.initial_compaction >= 0, row, "the initial compaction", material_.initial_compaction,
            "0 or more");
    require(alpha >= 0 && alpha < std::cos(beta), row, "the transition radius alpha", alpha,
            "0 to less than cos(beta), and usually at most 0.05");
    scale_table(table.positive_or("SCALESTRESS", 1));
    material_.constants =
        with_section(Cap::from_parameters(elastic_, cohesion, beta, eccentricity, alpha), flow_stress_ratio_in(row, 5));
  }

  Section const& section_;
  Diagnostics& diagnostics_;
  Material material_;
  Elastic elastic_;
};

}  // namespace

Material read_material(Section const& section, Diagnostics& diagnostics) {
  return MaterialReader(section, diagnostics).read();
}

}  // namespace highfill
