# make install, uninstall and deb.

PREFIX ?= /usr/local
ROOT = $(DESTDIR)$(PREFIX)
PUBLIC_HEADERS := $(wildcard fem/*.hpp fem/*/*.hpp timestep/*.hpp mhd/*.hpp mhd/*/*.hpp) \
  apps/output/quantities.hpp $(addprefix apps/,case/formula.hpp case/formula_tape.hpp case/entry.hpp base/names.hpp base/files.hpp)
EXAMPLES := $(wildcard data/examples/*.toml)
INSTALLED := $(addprefix bin/,$(notdir $(USER_PROGRAMS))) lib/libelsa.a lib/libelsa-program.a lib/pkgconfig/elsa.pc lib/pkgconfig/elsa-program.pc \
  $(PUBLIC_HEADERS:%=include/elsa/%) $(EXAMPLES:data/%=share/elsa/%)
OWN_FOLDERS := $(addprefix include/elsa/,$(sort $(dir $(wildcard fem/*/*.hpp mhd/*/*.hpp))) fem timestep mhd apps/output apps/case apps/base apps) include/elsa share/elsa/examples share/elsa

.PHONY: install uninstall deb
install: all ## programs, headers, library, pkg-config file and examples, under PREFIX and DESTDIR
	@for folder in bin lib/pkgconfig $(OWN_FOLDERS); do install -d "$(ROOT)/$$folder" || exit; done
	@install -m 755 $(USER_PROGRAMS) "$(ROOT)/bin"
	@install -m 644 $(LIBRARY) $(PROGRAM_LIBRARY) "$(ROOT)/lib"
	@install -m 644 $(EXAMPLES) "$(ROOT)/share/elsa/examples"
	@for header in $(PUBLIC_HEADERS); do install -m 644 $$header "$(ROOT)/include/elsa/$$header" || exit; done
	@printf '%s\n' 'prefix=$(subst $(subst ,, ),\ ,$(if $(filter /%,$(PREFIX)),,$(CURDIR)/)$(PREFIX))' '' 'Name: Elsa' \
	  'Description: Finite elements for incompressible MHD in Elsasser variables' 'Version: $(VERSION)' \
	  'Cflags: -std=c++20 -DEIGEN_DONT_PARALLELIZE -I$${prefix}/include/elsa -isystem $(EIGEN)' \
	  'Libs: -L$${prefix}/lib -lelsa $(strip $(LIBRARY_LIBS))' > $(BUILD)/elsa.pc
	@printf '%s\n' 'Name: Elsa as a program' 'Description: The command elsa, for a file of your own to add to' 'Version: $(VERSION)' \
	  'Requires: elsa' 'Libs: -L$${pcfiledir}/.. -lelsa-program $(APP_LIBS)' > $(BUILD)/elsa-program.pc
	@install -m 644 $(BUILD)/elsa.pc $(BUILD)/elsa-program.pc "$(ROOT)/lib/pkgconfig"
	@echo "Installed in $(ROOT)"

uninstall: ## remove what make install put under PREFIX
	@for file in $(INSTALLED); do rm -f "$(ROOT)/$$file" || exit; done
	@for folder in $(OWN_FOLDERS); do rmdir "$(ROOT)/$$folder" 2>/dev/null || true; done

PACKAGE := $(BUILD)/deb/debian/elsa
# Whoever builds the package maintains it.
MAINTAINER_ADDRESS = $${DEBEMAIL:-$$(git config user.email 2>/dev/null || echo "$$(id -un)@$$(uname -n)")}
deb: need-deb ## a Debian package in build/
	@rm -rf $(BUILD)/deb
	+@$(MAKE) install DESTDIR=$(PACKAGE) PREFIX=/usr
	@strip $(PACKAGE)/usr/bin/*
	@install -d $(PACKAGE)/DEBIAN $(PACKAGE)/usr/share/doc/elsa
	@cp -r README.md notes $(PACKAGE)/usr/share/doc/elsa
	@touch $(BUILD)/deb/debian/control
	@libraries=$$(cd $(BUILD)/deb && dpkg-shlibdeps -O debian/elsa/usr/bin/* 2>/dev/null) && printf '%s\n' \
	  'Package: elsa' 'Version: $(VERSION)' "Architecture: $$(dpkg --print-architecture)" \
	  "Maintainer: $${DEBFULLNAME:-The Elsa developers} <$(MAINTAINER_ADDRESS)>" 'Section: science' 'Priority: optional' \
	  "Depends: $${libraries#*=}, libopenblas0-pthread, fonts-dejavu-core, libeigen3-dev, libsuitesparse-dev" \
	  'Recommends: g++, pkgconf, libfmt-dev, libcairo2-dev' 'Suggests: ffmpeg' 'Description: finite elements for incompressible magnetohydrodynamics' \
	  ' Programs and a C++ library for teaching numerical MHD in two dimensions.' > $(PACKAGE)/DEBIAN/control
	dpkg-deb --root-owner-group --build $(PACKAGE) $(BUILD)
