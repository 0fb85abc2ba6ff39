#include "boundary/trace.hpp"

namespace scatterwave::boundary {
namespace {

using elements::Line;

// A sheet's values with a lane for each face of each field.
class Lanes {
 public:
  Lanes(const std::vector<Line>& lines, std::size_t items, std::size_t fields) : lines_(lines) {
    for (const Line& line : lines) each_ *= line.columns;
    faces_ = items / each_;
    packs_ = packsFor(static_cast<int>(faces_ * fields));
    values().assign(each_ * packs_, Pack{});
  }

  // Calls use(item, value) for all items of a field.
  template <class Use>
  void forEach(std::size_t field, Use use) {
    double* row = reinterpret_cast<double*>(values().data()) + field * faces_;
    for (std::size_t item = 0; item < each_ * faces_; row += packs_ * kLanes) {
      for (std::size_t face = 0; face < faces_; ++face) use(item++, row[face]);
    }
  }

  // Applies the lines.
  void carry() {
    thread_local std::vector<Pack> next;
    std::size_t inner = packs_;
    for (const Line& line : lines_) {
      each_ = each_ / line.columns * line.rows;
      next.resize(each_ * packs_);
      const Pack* in = values().data();
      for (Pack* out = next.data(); out < next.data() + next.size(); in += inner * line.columns) {
        for (int r = 0; r < line.rows; ++r) {
          for (std::size_t i = 0; i < inner; ++i) {
            Pack total{};
            for (int c = 0; c < line.columns; ++c) total = mulAdd(splat(line(r, c)), in[c * inner + i], total);
            *out++ = total;
          }
        }
      }
      values().swap(next);
      inner *= line.rows;
    }
  }

 private:
  static std::vector<Pack>& values() {
    thread_local std::vector<Pack> own;
    return own;
  }

  const std::vector<Line>& lines_;
  std::size_t each_ = 1, faces_, packs_;
};

}  // namespace

void Trace::add(Sheet sheet) {
  std::vector<Line>& own = transposes_.emplace_back();
  for (const Line& line : sheet.lines) own.push_back(line.transposed());
  sheet.signs.resize(sheet.places.size(), 1);
  sheets_.push_back(std::move(sheet));
}

void Trace::addValues(std::span<const int> orders, std::size_t each, const double* x, Vector* values) const {
  for (const Sheet& sheet : sheets_) {
    Lanes lanes(sheet.lines, sheet.places.size(), orders.size());
    for (std::size_t field = 0; field < orders.size(); ++field) {
      const double factor = sheet.timesOrder ? orders[field] : 1, *own = x + field * each;
      lanes.forEach(field,
                    [&](std::size_t i, double& value) { value = factor * sheet.signs[i] * own[sheet.places[i]]; });
    }
    lanes.carry();
    for (std::size_t field = 0; field < orders.size(); ++field) {
      Vector* own = values + field * sheet.directions.size();
      lanes.forEach(field, [&](std::size_t i, double value) { own[i] = own[i] + sheet.directions[i] * value; });
    }
  }
}

void Trace::addLoads(std::span<const int> orders, std::size_t each, const Vector* values, double* load) const {
  for (std::size_t s = 0; s < sheets_.size(); ++s) {
    const Sheet& sheet = sheets_[s];
    Lanes lanes(transposes_[s], sheet.directions.size(), orders.size());
    for (std::size_t field = 0; field < orders.size(); ++field) {
      const Vector* own = values + field * sheet.directions.size();
      lanes.forEach(field, [&](std::size_t i, double& value) { value = dot(sheet.directions[i], own[i]); });
    }
    lanes.carry();
    for (std::size_t field = 0; field < orders.size(); ++field) {
      double factor = sheet.timesOrder ? orders[field] : 1, *own = load + field * each;
      lanes.forEach(field,
                    [&](std::size_t i, double value) { own[sheet.places[i]] += factor * sheet.signs[i] * value; });
    }
  }
}

void Trace::addDiagonal(const std::function<double(std::size_t, const Vector&)>& formAt, double* diagonal) const {
  for (std::size_t s = 0; s < sheets_.size(); ++s) {
    const Sheet& sheet = sheets_[s];
    std::vector<Line> squares = transposes_[s];
    for (Line& line : squares) {
      for (double& entry : line.entries) entry *= entry;
    }
    Lanes lanes(squares, sheet.directions.size(), 1);
    lanes.forEach(0, [&](std::size_t i, double& value) { value = formAt(i, sheet.directions[i]); });
    lanes.carry();
    lanes.forEach(
        0, [&](std::size_t i, double value) { diagonal[sheet.places[i]] += sheet.signs[i] * sheet.signs[i] * value; });
  }
}

}  // namespace scatterwave::boundary
