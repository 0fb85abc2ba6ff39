#include "fem/projection.hpp"

namespace scatterwave::fem {

Projection::Projection(const Discretisation& d, const boundary::Harmonics& harmonics, const RunControl& run)
    : harmonics_(harmonics),
      run_(run),
      size_(d.space.size()),
      room_(run.memory, d.task.storage == Storage::kStored ? 8.0 * harmonics.size() * d.rim.nodes.size() : 0),
      blocks_(d.rim.faces.size()) {
  const std::size_t count = harmonics.size(), each = d.rim.basis.nodes(), points = d.rim.basis.points();
  if (d.task.storage != Storage::kStored) {
    const Surface& rule = d.task.storage == Storage::kLumped ? d.rimNodes : d.rim;
    mass_.emplace(rule.basis, rule.nodes, rule.points, run,
                  [](std::size_t) { return elements::Coefficients<Entry>{1}; });
    std::vector<bool> isSeen(size_);
    for (std::size_t i = 0; i < d.rim.nodes.size(); ++i) {
      if (isSeen[d.rim.nodes[i]]) continue;
      isSeen[d.rim.nodes[i]] = true;
      blocks_[i / each].nodes.push_back(d.rim.nodes[i]);
      blocks_[i / each].directions.push_back(d.rimNodes.points[i].position);
    }
    std::erase_if(blocks_, [](const Block& block) { return block.nodes.empty(); });
    return;
  }
  parallelFor(blocks_.size(), run, [&](std::size_t face) {
    std::vector<double> values(count * points);
    for (std::size_t i = 0; i < points; ++i) {
      const elements::Point& point = d.rim.points[face * points + i];
      harmonics.evaluate(point.position, &values[i * count]);
      for (std::size_t j = 0; j < count; ++j) values[i * count + j] *= point.measure;
    }
    const auto nodes = std::span(d.rim.nodes).subspan(face * each, each);
    blocks_[face] = {{nodes.begin(), nodes.end()}, std::vector<double>(count * each), {}};
    d.rim.basis.addMoments(0, values.data(), blocks_[face].table.data(), count);
  });
}

ConstView Projection::tableOf(const Block& block, std::vector<double>& scratch) const {
  run_.poll();
  scratch.resize(harmonics_.size() * block.directions.size());
  for (std::size_t i = 0; i < block.directions.size(); ++i)
    harmonics_.evaluate(block.directions[i], &scratch[i * harmonics_.size()]);
  return {(mass_ ? scratch : block.table).data(), harmonics_.size(), std::ssize(block.nodes)};
}

Values Projection::weighted(const Values& fields) const {
  Values products(fields.size());
  for (std::size_t at = 0; mass_ && at < fields.size(); at += size_)
    mass_->addProduct(&fields[at], &products[at], run_);
  return products;
}

// The tables are real, so each complex column becomes two.
Values Projection::coefficientsOf(const Values& fields) const {
  const Values products = mass_ ? weighted(fields) : Values();
  const Values& source = mass_ ? products : fields;
  const std::ptrdiff_t count = harmonics_.size(), columns = 2 * static_cast<std::ptrdiff_t>(fields.size() / size_);
  std::vector<double> sums(count * columns), own, scratch;
  for (const Block& block : blocks_) {
    own.clear();
    for (std::ptrdiff_t j = 0; j < columns; ++j) {
      for (const int node : block.nodes)
        own.push_back(j % 2 == 0 ? source[j / 2 * size_ + node].real() : source[j / 2 * size_ + node].imag());
    }
    addProduct(tableOf(block, scratch), {own.data(), std::ssize(block.nodes), columns}, {sums.data(), count, columns});
  }
  Values coefficients(sums.size() / 2);
  for (std::ptrdiff_t i = 0; i < std::ssize(coefficients); ++i)
    coefficients[i] = {sums[i + i / count * count], sums[i + (i / count + 1) * count]};
  return coefficients;
}

Values Projection::spread(const Values& coefficients) const {
  const std::ptrdiff_t count = harmonics_.size(), columns = std::ssize(coefficients) / count;
  std::vector<double> parts(2 * coefficients.size()), own, scratch;
  for (std::ptrdiff_t i = 0; i < std::ssize(coefficients); ++i) {
    parts[i + i / count * count] = coefficients[i].real();
    parts[i + (i / count + 1) * count] = coefficients[i].imag();
  }
  Values fields(size_ * columns);
  for (const Block& block : blocks_) {
    const std::ptrdiff_t rows = std::ssize(block.nodes);
    own.resize(2 * rows * columns);
    setTransposedProduct(tableOf(block, scratch), {parts.data(), count, 2 * columns}, {own.data(), rows, 2 * columns});
    for (std::ptrdiff_t j = 0; j < columns; ++j) {
      for (std::ptrdiff_t i = 0; i < rows; ++i)
        fields[j * size_ + block.nodes[i]] += Entry(own[2 * j * rows + i], own[(2 * j + 1) * rows + i]);
    }
  }
  return mass_ ? weighted(fields) : fields;
}

}  // namespace scatterwave::fem
