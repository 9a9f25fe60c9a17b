include(GNUInstallDirs)
install(TARGETS zgc)
