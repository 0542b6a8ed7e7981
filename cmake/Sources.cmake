# Where the pinned sources come from. As a script, this downloads them all for a machine that has no
# network:
#
#   cmake -DFOLDER=sources -P cmake/Sources.cmake

set(github https://github.com)
# Each is its file's name, its address and its SHA-256.
set(source_boost boost_1_74_0.tar.bz2
  https://archives.boost.io/release/1.74.0/source/boost_1_74_0.tar.bz2
  83bfc1507731a0906e387fc28b7ef5417d591429e51e788417fe9ff025e116b1)
set(source_cereal cereal-1.3.2.tar.gz ${github}/USCiLab/cereal/archive/v1.3.2.tar.gz
  16a7ad9b31ba5880dac55d62b5d6f243c3ebc8d46a3514149e56b5e7ea81f85f)
set(source_eigen eigen-3.4.0.tar.bz2
  https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.bz2
  b4c198460eba6f28d34894e3a5710998818515104d6e74e5cc331ce31e46e626)
set(source_fmt fmt-9.1.0.zip ${github}/fmtlib/fmt/releases/download/9.1.0/fmt-9.1.0.zip
  cceb4cb9366e18a5742128cb3524ce5f50e88b476f1e54737a47ffdf4df4c996)
set(source_highway highway-1.0.3.tar.gz ${github}/google/highway/archive/refs/tags/1.0.3.tar.gz
  566fc77315878473d9a6bd815f7de78c73734acdcb745c3dde8579560ac5440e)
set(source_random123 random123-1.14.0.tar.gz
  ${github}/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz
  effafd8656b18030b2a5b995cd3650c51a7c45052e6e1c21e48b9fa7a59d926e)
set(source_utf8proc utf8proc-2.8.0.tar.gz ${github}/JuliaStrings/utf8proc/archive/v2.8.0.tar.gz
  a0a60a79fe6f6d54e7d411facbfcc867a6e198608f2cd992490e46f04b1bcecc)
set(source_xxhash xxHash-0.8.1.tar.gz ${github}/Cyan4973/xxHash/archive/v0.8.1.tar.gz
  3bb6b7d6f30c591dd65aaaff1c8b7a5b94d81687998ca9400082c739a690436c)
set(source_zlib zlib-1.2.13.tar.gz https://zlib.net/fossils/zlib-1.2.13.tar.gz
  b3a24de97a8fdbc835b9833169501030b8977031bcb54b3b3ac13740f846ab30)
set(source_zstd zstd-1.5.4.tar.gz ${github}/facebook/zstd/archive/v1.5.4.tar.gz
  35ad983197f8f8eb0c963877bf8be50490a0b3df54b4edeb8399ba8a8b2f60a4)

function(blockggm_download_source name folder)
  list(POP_FRONT source_${name} file address checksum)
  if(EXISTS ${folder}/${file})
    return()
  endif()
  message(NOTICE "Downloading ${address}")
  file(DOWNLOAD ${address} ${folder}/${file}.part TLS_VERIFY ON INACTIVITY_TIMEOUT 60 STATUS status)
  list(POP_FRONT status code cause)
  if(NOT code EQUAL 0)
    file(REMOVE ${folder}/${file}.part)
    message(FATAL_ERROR "Cannot download ${address}: ${cause}. docs/reference/building.md says how to bring the "
                        "sources to a machine that has no network.")
  endif()
  file(RENAME ${folder}/${file}.part ${folder}/${file})
endfunction()

# Sets `result` to the library's source tree. The folder `local`, if one is given, has its archive,
# or a tree under the archive's name that is taken on trust. Archives are unpacked in `scratch`.
function(blockggm_unpack_source name local scratch result)
  list(GET source_${name} 0 file)
  list(GET source_${name} 2 checksum)
  string(REGEX REPLACE "\\.(tar\\..*|zip)$" "" tree ${file})
  set(${result} ${scratch}/${tree} PARENT_SCOPE)
  if(local AND IS_DIRECTORY ${local}/${tree})
    set(${result} ${local}/${tree} PARENT_SCOPE)
    return()
  elseif(IS_DIRECTORY ${scratch}/${tree})
    return()
  elseif(NOT local)
    set(local ${scratch})
    blockggm_download_source(${name} ${local})
  elseif(NOT EXISTS ${local}/${file})
    message(FATAL_ERROR "The library ${name} is missing, and ${local} has neither ${file} nor ${tree}/")
  endif()
  file(SHA256 ${local}/${file} found)
  if(NOT found STREQUAL checksum)
    message(FATAL_ERROR "${local}/${file} is not the pinned source: its SHA-256 is ${found}, and should "
                        "be ${checksum}. Remove it, and fetch it again.")
  endif()
  message(NOTICE "Unpacking ${file}")
  file(REMOVE_RECURSE ${scratch}/unpacking)
  file(ARCHIVE_EXTRACT INPUT ${local}/${file} DESTINATION ${scratch}/unpacking)
  file(GLOB top ${scratch}/unpacking/*)
  file(RENAME ${top} ${scratch}/${tree})
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  if(NOT FOLDER)
    message(FATAL_ERROR "usage: cmake -DFOLDER=FOLDER -P cmake/Sources.cmake")
  endif()
  get_filename_component(FOLDER ${FOLDER} ABSOLUTE)
  foreach(name boost cereal eigen fmt highway random123 utf8proc xxhash zlib zstd)
    blockggm_download_source(${name} ${FOLDER})
  endforeach()
endif()
