// What the two kinds of site share.
#pragma once

#include "host/embankment/site.hpp"
#include "host/embankment/site_file.hpp"
#include "host/support/output_file.hpp"

namespace highfill {

SiteDeck read_valley_site(SiteFile& file, double mesh_size);
SiteDeck read_terrain_site(SiteFile& file, double mesh_size);

/// Throws unless a mesh of so many elements can be made here.
void expect_meshable(std::filesystem::path const& site, double size, double count);

/// The heading with its comment, the mesh's file and the materials.
void start_deck(OutputFile& file, std::string const& title, std::string const& comment,
                std::map<std::string, SiteMaterial> const& materials);

void write_section(OutputFile& file, std::string const& set, std::string const& material);

// The names of sets, for indices from 0.
std::string stratum_set(std::size_t index);
std::string lift_set(std::size_t index);

/// On one line, and so that it cannot be taken for a keyword.
std::string as_remark(std::string text);

}  // namespace highfill
