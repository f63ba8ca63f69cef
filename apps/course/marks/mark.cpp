// `mark 3.1` marks one exercise of the student's files, which the compiler finds in their folder.
#include "apps/course/marks/elements.hpp"
#include "apps/course/marks/flows.hpp"
#include "apps/course/marks/method.hpp"

int main(int /*argc*/, char** argv) {
  try {
    std::map<std::string, std::string (*)()> exercises;
    exercises.insert(marks::elements.begin(), marks::elements.end());
    exercises.insert(marks::flows.begin(), marks::flows.end());
    exercises.insert(marks::method.begin(), marks::method.end());
    std::puts(exercises.at(argv[1])().c_str());
    return 0;
  } catch (const std::exception& miss) {
    std::puts(miss.what());
    return 1;
  }
}
