#pragma once

#include "bindings/common/call.hpp"
#include "core/request/frame_table.hpp"

// A call's arguments as a request. They are named as the program's options are, with underscores.

namespace blockggm::bindings {

/// "burn_in" for the option "burn-in".
std::string argument_name(std::string_view option);

FrontEnd front_end_of(Language language);

/// Throws Refusal on an argument that is neither an option of `use` nor among the package's `own`.
/// X = false stands for no-X where there is such a switch.
Request request_of(const Call& call, Uses use, std::initializer_list<std::string_view> own = {});

/// One of the package's own arguments.
Argument argument_of(const Call& call, const std::string& name);

/// The call's table, which the user can interrupt a pass over. Both arguments must outlive it.
FrameTable table_of(const Call& call, const Request& request,
                    const std::string& name = "the table");

}  // namespace blockggm::bindings
