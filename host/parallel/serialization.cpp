#include "host/parallel/serialization.hpp"

#include <cstring>
#include <type_traits>

namespace highfill {
namespace {

/// Writes values as bytes or reads them back, by the same code.
class Serializer {
 public:
  explicit Serializer(std::vector<char>& to) : to_(&to) {}
  explicit Serializer(char const* from) : from_(from) {}

  void operator()(Part& part) { transfer(part); }

 private:
  void copy(void* data, std::size_t bytes) {
    if (to_ != nullptr) {
      to_->insert(to_->end(), static_cast<char*>(data), static_cast<char*>(data) + bytes);
    } else if (bytes > 0) {
      std::memcpy(data, from_, bytes);
      from_ += bytes;
    }
  }

  template <class Value>
  void transfer(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      copy(&value, sizeof value);
    } else {
      Value::members([&](auto const& member) {
        if constexpr (!std::decay_t<decltype(member)>::is(kRankZero)) this->transfer(value.*member.pointer);
      });
    }
  }

  template <class List>
  void transfer_list(List& list) {
    std::size_t size = list.size();
    transfer(size);
    list.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      copy(list.data(), size * sizeof(list[0]));
    } else {
      for (auto& value : list) transfer(value);
    }
  }

  void transfer(std::string& text) { transfer_list(text); }

  template <class Value>
  void transfer(std::vector<Value>& list) {
    transfer_list(list);
  }

  void transfer(Weights& weights) {
    std::vector<Term> terms;
    for (auto const& [node, weight] : weights) terms.push_back({node, 0, weight});
    transfer(terms);
    for (Term const& term : terms) weights[term.node] = term.coefficient;
  }

  /// A set that many name is sent once.
  template <class Members>
  void transfer(std::shared_ptr<Members const>& set) {
    std::size_t number = to_ != nullptr ? numbers_.try_emplace(set.get(), sets_.size()).first->second : 0;
    transfer(number);
    if (number == sets_.size()) {
      Members own = to_ != nullptr ? *set : Members();
      transfer(own);
      sets_.push_back(to_ != nullptr ? set : std::make_shared<Members const>(std::move(own)));
    }
    set = std::static_pointer_cast<Members const>(sets_[number]);
  }

  std::vector<char>* to_ = nullptr;
  char const* from_ = nullptr;
  std::vector<std::shared_ptr<void const>> sets_{nullptr};
  std::map<void const*, std::size_t> numbers_{{nullptr, 0}};
};

}  // namespace

std::vector<char> serialize_part(Part part) {
  std::vector<char> bytes;
  Serializer{bytes}(part);
  return bytes;
}

Part deserialize_part(std::vector<char> const& bytes) {
  Part part;
  Serializer{bytes.data()}(part);
  return part;
}

}  // namespace highfill
