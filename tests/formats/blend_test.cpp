#include "loading.hpp"

namespace diorama::test {
namespace {

/// Writes a .blend file, which describes its own structures. Each is defined by its only instance.
class BlendWriter {
 public:
  struct Field {
    std::string type;
    std::string name;
    std::string bytes;
  };

  template <class T>
  static Field field(std::string type, std::string name, const T& value) {
    return {std::move(type), std::move(name), pack(value)};
  }

  /// To the block of that type, or null if there is none.
  Field pointer(const std::string& type, const std::string& name) const {
    return field(type, name, addresses_.contains(type) ? addresses_.at(type) : 0);
  }

  /// Returns the instance, for a structure that lies within another.
  std::string define(const std::string& type, const std::vector<Field>& fields) {
    std::string bytes;
    structures_ += pack(number_of(type)) + pack(static_cast<uint16_t>(fields.size()));
    for (const Field& one : fields) {
      structures_ += pack(number_of(one.type)) + pack(name_count_++);
      names_ += one.name + '\0';
      bytes += one.bytes;
    }
    sizes_[number_of(type)] = bytes.size();
    ++structure_count_;
    return bytes;
  }

  void add(const std::string& type, const std::vector<Field>& fields) {
    const uint32_t structure = structure_count_;
    addresses_[type] = 0x10000 * (addresses_.size() + 1);
    add_block("DATA", define(type, fields), addresses_[type], structure);
  }

  /// An array of one pointer to the block of that type.
  Field list(const std::string& type, const std::string& name) {
    add_block("DATA", pack(addresses_.at(type)), 0x100, 0);
    return field(type, name, uint64_t{0x100});
  }

  std::string finish() {
    const auto padded = [](std::string text) { return text.append(-text.size() % 4, '\0'); };
    std::string types;
    std::string sizes;
    for (size_t i = 0; i < types_.size(); ++i) {
      types += types_[i] + '\0';
      sizes += pack(sizes_[i]);
    }
    add_block("DNA1",
              "SDNANAME" + pack(uint32_t{name_count_}) + padded(names_) + "TYPE" +
                  pack(static_cast<uint32_t>(types_.size())) + padded(types) + "TLEN" +
                  padded(sizes) + "STRC" + pack(structure_count_) + structures_,
              0, 0);
    add_block("ENDB", "", 0, 0);
    return file_;
  }

 private:
  template <class T>
  static std::string pack(const T& value) {
    return std::string(as_text(bytes_of(value)));
  }

  uint16_t number_of(const std::string& type) {
    if (std::ranges::count(types_, type) == 0) types_.push_back(type);
    sizes_.resize(types_.size());
    return std::ranges::find(types_, type) - types_.begin();
  }

  void add_block(const char* code, const std::string& bytes, uint64_t address, uint32_t structure) {
    file_ += code + pack(static_cast<uint32_t>(bytes.size())) + pack(address) + pack(structure) +
             pack(1U) + bytes;
  }

  std::string file_ = "BLENDER-v248";
  std::vector<std::string> types_{"char", "short", "int", "float"};
  std::vector<uint16_t> sizes_{1, 2, 4, 4};
  std::string names_;
  uint16_t name_count_ = 0;
  std::string structures_;
  uint32_t structure_count_ = 0;
  std::map<std::string, uint64_t> addresses_;
};

/// A textured object 5 above the origin, whose one face has no area.
std::string blend_file() {
  BlendWriter blend;
  const auto number = [](const char* name, int value) {
    return BlendWriter::field("int", name, value);
  };
  const BlendWriter::Field id{
      "ID", "id", blend.define("ID", {BlendWriter::field("char", "name[8]", "OBthing")})};
  blend.add("Image", {id, BlendWriter::field("char", "name[12]", "//tex/a.png")});
  blend.add("Tex", {number("type", 8), blend.pointer("Image", "*ima")});
  blend.add("MTex", {number("mapto", 1), blend.pointer("Tex", "*tex")});
  blend.add("Material", {id, blend.pointer("MTex", "*mtex[1]")});
  blend.add("MVert", {BlendWriter::field("float", "co[3]", glm::vec3(0)),
                      BlendWriter::field("float", "no[3]", glm::vec3(0, 0, 1))});
  blend.add("MFace", {number("v1", 0), number("v2", 0), number("v3", 0), number("v4", 0),
                      number("mat_nr", 0)});
  blend.add("Mesh", {id, number("totface", 1), number("totedge", 0), number("totvert", 1),
                     blend.pointer("MFace", "*mface"), blend.pointer("MVert", "*mvert"),
                     blend.pointer("MEdge", "*medge"), blend.list("Material", "**mat")});
  glm::mat4 place(1);
  place[3].z = 5;
  blend.add("Object", {id, number("type", 1), BlendWriter::field("float", "obmat[4][4]", place),
                       blend.pointer("Mesh", "*data")});
  blend.add("Base", {blend.pointer("Base", "*next"), blend.pointer("Object", "*object")});
  blend.add(
      "Scene",
      {id, {"ListBase", "base", blend.define("ListBase", {blend.pointer("Base", "*first")})}});
  return blend.finish();
}

TEST_F(Loading, ABlendFileStandsUprightAndFindsTexturesBesideIt) {
  folder.write("tex/a.png", png_file());
  const Scene scene = load("a.blend", blend_file());
  EXPECT_TRUE(is_near(scene.nodes.world(find_node(scene, "thing")).translation, {0, 5, 0}, 1e-6));
  EXPECT_EQ(scene.textures.size(), 1U);
  EXPECT_THAT(scene.source.warnings, testing::Not(warns_of("not found")));
}

}  // namespace
}  // namespace diorama::test
