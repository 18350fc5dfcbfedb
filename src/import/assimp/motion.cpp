#include <algorithm>
#include <cmath>

#include "formats/encoding.hpp"
#include "formats/keys.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {
namespace {

glm::mat4 to_matrix(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, 0, m.a2, m.b2, m.c2, 0, m.a3, m.b3, m.c3, 0, m.a4, m.b4, m.c4, 1};
}

SharedArray<glm::vec3> offsets_between(const aiVector3D* from, const aiVector3D* to, size_t count) {
  if (from == nullptr || to == nullptr) return {};
  return SharedArray<glm::vec3>::build(count, [&](std::span<glm::vec3> out) {
    for (size_t i = 0; i < count; ++i) {
      const glm::vec3 offset = to_vector(to[i] - from[i]);
      out[i] = std::isfinite(glm::length(offset)) ? offset : glm::vec3(0);
    }
  });
}

void append_value(std::vector<float>& values, const aiVector3D& v) {
  values.insert(values.end(), {v.x, v.y, v.z});
}

void append_value(std::vector<float>& values, const aiQuaternion& q) {
  values.insert(values.end(), {q.x, q.y, q.z, q.w});
}

class ClipConverter {
 public:
  ClipConverter(const aiAnimation& source, const NodesByName& nodes, Scene& scene)
      : nodes_(nodes),
        scene_(scene),
        rate_(source.mTicksPerSecond > 0 ? source.mTicksPerSecond : 25),
        clip_{utf8_or_western(source.mName.C_Str())} {}

  void add(const aiNodeAnim& source) {
    const NodeId node = find(source.mNodeName.C_Str());
    if (!node) return;
    // The keys replace the whole transform.
    Transform local = scene_.nodes.local(node);
    local.shear = glm::vec3(0);
    scene_.nodes.set_local(node, local);
    add_keys(node, Property::translation, std::span(source.mPositionKeys, source.mNumPositionKeys));
    add_keys(node, Property::rotation, std::span(source.mRotationKeys, source.mNumRotationKeys));
    add_keys(node, Property::scale, std::span(source.mScalingKeys, source.mNumScalingKeys));
  }

  void add(const aiMeshMorphAnim& source) {
    const NodeId node = find(source.mName.C_Str());
    if (!node || !scene_.nodes[node].mesh) return;
    size_t width = 0;
    for (const Primitive& one : scene_.meshes[scene_.nodes[node].mesh].primitives)
      width = std::max(width, one.targets.size());
    std::vector<float> times;
    std::vector<float> values;
    for (const aiMeshMorphKey& key : std::span(source.mKeys, source.mNumKeys)) {
      times.push_back(static_cast<float>(key.mTime / rate_));
      values.resize(values.size() + width);
      for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i) {
        if (key.mValues[i] < width)
          values[values.size() - width + key.mValues[i]] = static_cast<float>(key.mWeights[i]);
      }
    }
    if (width > 0) finish({node, Property::weights, 0, Interpolation::linear, times, values});
  }

  Clip take() { return std::move(clip_); }

 private:
  NodeId find(const std::string& name) {
    if (nodes_.contains(name)) return nodes_.at(name);
    scene_.source.warnings.push_back("clip '" + clip_.name + "' moves '" + utf8_or_western(name) +
                                     "', which is missing");
    return {};
  }

  void add_keys(NodeId node, Property property, const auto& keys) {
    std::vector<float> times;
    std::vector<float> values;
    for (const auto& key : keys) {
      times.push_back(static_cast<float>(key.mTime / rate_));
      append_value(values, key.mValue);
    }
    finish({node, property, 0, Interpolation::linear, times, values});
  }

  void finish(Channel channel) {
    if (channel.times.empty()) return;
    try {
      if (std::ranges::all_of(channel.times, [](float time) { return std::isfinite(time); }))
        sort_keys(channel);
      validate(channel);
      clip_.channels.push_back(std::move(channel));
    } catch (const Error& error) {
      scene_.source.warnings.push_back("leaving out a channel of clip '" + clip_.name +
                                       "': " + error.what());
    }
  }

  const NodesByName& nodes_;
  Scene& scene_;
  double rate_;
  Clip clip_;
};

}  // namespace

std::vector<MorphTarget> convert_targets(const aiMesh& mesh) {
  std::vector<MorphTarget> targets;
  for (const aiAnimMesh* shape : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
    MorphTarget& target = targets.emplace_back();
    if (shape->mNumVertices != mesh.mNumVertices) continue;
    target.positions = offsets_between(mesh.mVertices, shape->mVertices, mesh.mNumVertices);
    target.normals = offsets_between(mesh.mNormals, shape->mNormals, mesh.mNumVertices);
  }
  return targets;
}

std::vector<JointBinding> SkinBuilder::bind(const aiMesh& mesh) {
  std::vector<std::vector<glm::uvec4>> joints;
  std::vector<std::vector<glm::vec4>> weights;
  std::vector<uint32_t> counts(mesh.mNumVertices);
  for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
    const std::pair<std::string, glm::mat4> joint(bone->mName.C_Str(),
                                                  to_matrix(bone->mOffsetMatrix));
    const auto number = static_cast<uint32_t>(std::ranges::find(joints_, joint) - joints_.begin());
    if (number == joints_.size()) joints_.push_back(joint);
    for (const aiVertexWeight& one : std::span(bone->mWeights, bone->mNumWeights)) {
      if (one.mVertexId >= counts.size() || !(one.mWeight > 0)) continue;
      const uint32_t place = counts[one.mVertexId]++;
      if (place / 4 == joints.size()) {
        joints.emplace_back(counts.size(), glm::uvec4(0));
        weights.emplace_back(counts.size(), glm::vec4(0));
      }
      joints[place / 4][one.mVertexId][place % 4] = number;
      weights[place / 4][one.mVertexId][place % 4] = one.mWeight;
    }
  }
  std::vector<JointBinding> bindings(joints.size());
  for (size_t set = 0; set < joints.size(); ++set)
    bindings[set] = {std::move(joints[set]), std::move(weights[set])};
  return bindings;
}

Skin SkinBuilder::finish(const std::string& name, const NodesByName& nodes) const {
  Skin skin{name};
  std::vector<glm::mat4> matrices;
  for (const auto& [joint, matrix] : joints_) {
    skin.joints.push_back(nodes.contains(joint) ? nodes.at(joint) : NodeId());
    matrices.push_back(matrix);
  }
  skin.inverse_binds = std::move(matrices);
  return skin;
}

void convert_clips(const aiScene& source, const NodesByName& nodes, Scene& scene) {
  for (const aiAnimation* clip : std::span(source.mAnimations, source.mNumAnimations)) {
    ClipConverter converter(*clip, nodes, scene);
    for (const aiNodeAnim* one : std::span(clip->mChannels, clip->mNumChannels))
      converter.add(*one);
    for (const auto* one : std::span(clip->mMorphMeshChannels, clip->mNumMorphMeshChannels))
      converter.add(*one);
    scene.clips.add(converter.take());
  }
}

}  // namespace diorama::assimp
