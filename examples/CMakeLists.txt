# A project of its own: copy this folder anywhere and build it against an installed Diorama.
cmake_minimum_required(VERSION 3.25)
project(DioramaExamples LANGUAGES CXX)

if(NOT TARGET diorama::diorama)
  find_package(Diorama REQUIRED)
endif()

add_executable(first_picture first_picture.cpp)
target_link_libraries(first_picture PRIVATE diorama::diorama)
