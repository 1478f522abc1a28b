#include "host/solver/state/archive.hpp"

#include "host/parallel/ranks.hpp"

namespace highfill {
namespace {

/// So many members pass through rank 0 at a time.
constexpr int kPiece = 1 << 15;
constexpr std::size_t kLongestChunk = 1 << 17;

/// Consecutive values of a piece that belong to one rank.
struct Stretch {
  int rank;
  std::size_t count;
};

/// On rank 0: puts the ranks' values in the order of the whole model.
std::vector<double> collect(std::vector<Stretch> const& stretches, std::vector<double> own) {
  if (ranks::count() == 1) return own;
  std::vector<std::vector<double>> of_rank(ranks::count());
  of_rank[0] = std::move(own);
  for (int rank = 1; rank < ranks::count(); ++rank) of_rank[rank] = ranks::receive<double>(rank);
  std::vector<std::size_t> taken(of_rank.size());
  std::vector<double> all;
  for (auto const& [rank, count] : stretches) {
    double const* const first = of_rank[rank].data() + taken[rank];
    all.insert(all.end(), first, first + count);
    taken[rank] += count;
  }
  return all;
}

/// The reverse. Returns rank 0's own.
std::vector<double> deal(std::vector<Stretch> const& stretches, std::vector<double> all) {
  if (ranks::count() == 1) return all;
  std::vector<std::vector<double>> of_rank(ranks::count());
  double const* next = all.data();
  for (auto const& [rank, count] : stretches) {
    of_rank[rank].insert(of_rank[rank].end(), next, next + count);
    next += count;
  }
  for (int rank = 1; rank < ranks::count(); ++rank) ranks::send(rank, of_rank[rank]);
  return std::move(of_rank[0]);
}

}  // namespace

double Archive::number(std::string const& group, char const* name, double value) {
  if (loads()) return ranks::from_each(ranks::first() ? file_->number(group, name) : 0)[0];
  if (ranks::first()) file_->set_attribute(group, name, value);
  return value;
}

void Archive::list(std::string const& table, std::vector<double>& values) {
  if (loads()) values = ranks::joined(ranks::first() ? file_->read<double>(table) : std::vector<double>());
  if (!loads() && ranks::first()) file_->append(table, values, {0, std::max<std::size_t>(values.size(), 1)});
}

bool Archive::has(std::string const& table) const { return ranks::any(ranks::first() && file_->has(table)); }

void Archive::array(std::string const& table, Array const& array, Subdomain const& subdomain, ActiveSet const& own,
                    ActiveSet const& whole) {
  int const count = subdomain.whole_count(array.site);
  std::size_t const per_row = std::max<std::size_t>(array.columns, 1);
  std::size_t row = 0;
  for (int first = 0, end = 0; first < count; first = end) {
    end = first + std::min(kPiece, count - first);
    std::vector<int> members;
    std::vector<std::size_t> offsets{0};
    for (int member = subdomain.first_from(array.site, first), last = subdomain.first_from(array.site, end);
         member < last; ++member) {
      int const width =
          array.site == Site::kNode && !subdomain.owns(member) ? 0 : array.width(subdomain.model(), own, member);
      if (width == 0) continue;
      members.push_back(member);
      offsets.push_back(offsets.back() + width);
    }
    std::vector<Stretch> stretches;
    std::size_t total = ranks::count() == 1 ? offsets.back() : 0;
    for (int member = first; member < end && ranks::first() && ranks::count() > 1; ++member) {
      int const rank = subdomain.rank_of(array.site, member), width = array.width(subdomain.whole(), whole, member);
      if (stretches.empty() || stretches.back().rank != rank) stretches.push_back({rank, 0});
      stretches.back().count += width;
      total += width;
    }

    std::vector<double> values(loads() ? 0 : offsets.back());
    if (loads())
      values = ranks::first() ? deal(stretches, file_->read<double>(table, row, total / per_row))
                              : ranks::receive<double>(0);
    std::vector<double*> places(members.size());
    for (std::size_t i = 0; i < places.size(); ++i) places[i] = &values[offsets[i]];
    array.copy(members, places);
    row += total / per_row;
    if (loads()) continue;
    if (ranks::first()) {
      std::size_t const chunk =
          count > kPiece ? kLongestChunk / per_row : std::clamp<std::size_t>(row, 1, kLongestChunk / per_row);
      file_->append(table, collect(stretches, std::move(values)), {array.columns, chunk});
    } else {
      ranks::send(0, values);
    }
  }
}

}  // namespace highfill
