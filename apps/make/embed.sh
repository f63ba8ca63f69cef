#!/bin/sh
# embed.sh FILE...: prints C++ that holds these text files, so that programs need no data folder.
set -eu
echo '#include "apps/base/files.hpp"'
echo 'const std::map<std::string, std::string>& elsa::embedded_files() {'
echo '  static const std::map<std::string, std::string> files{'
for file; do
  printf '{"%s", R"embedded(' "${file#*/}"
  cat "$file"
  echo ')embedded"},'
done
echo '  };'
echo '  return files;'
echo '}'
