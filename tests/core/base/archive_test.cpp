#include "core/base/archive.hpp"

#include <gmock/gmock.h>

#include "core/base/labelled_array.hpp"

namespace blockggm {
namespace {

enum class Colour { kRed, kBlue };

struct Everything {
  bool flag = false;
  std::uint64_t word = 0;
  Colour colour = Colour::kRed;
  Matrix matrix;
  std::vector<int> numbers;
  std::vector<Axis> axes;
  std::optional<double> maybe;
  std::variant<int, std::string> either;
  Record record;

  void transfer(Archive& archive) {
    archive("flag", flag)("word", word)("colour", colour)("matrix", matrix)("numbers", numbers);
    archive("axes", axes)("maybe", maybe)("either", either)("record", record);
  }
};

TEST(Archive, RoundTripsEveryKindOfMember) {
  const Everything original{true,
                            ~std::uint64_t{0},
                            Colour::kBlue,
                            Matrix::Constant(2, 3, 0.1),
                            {3, -4},
                            {{"x", {"a"}, {}}},
                            2.5,
                            "text",
                            save(Axis{"y", {}, {1.0}})};
  Everything copy;
  load(save(original), copy);
  EXPECT_EQ(copy.word, original.word);
  EXPECT_EQ(copy.matrix, original.matrix);
  EXPECT_EQ(copy.either, original.either);
  EXPECT_EQ(copy.record, original.record);
  EXPECT_EQ(save(copy), save(original));
}

TEST(Archive, NamesAMissingField) {
  Record record = save(Everything{});
  record.erase("numbers");
  Everything copy;
  EXPECT_THAT([&] { load(record, copy); },
              testing::ThrowsMessage<Refusal>(testing::HasSubstr("'numbers'")));
}

}  // namespace
}  // namespace blockggm
