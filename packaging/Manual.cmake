# Installs the manual page and the shells' completions, all made from what `weft --help` prints.
set(made ${CMAKE_CURRENT_BINARY_DIR}/manual)
set(manual_files ${made}/weft.1.gz ${made}/weft.bash ${made}/weft.fish ${made}/_weft)
file(GLOB sources CONFIGURE_DEPENDS manual/*.py manual/*.in)
add_custom_command(OUTPUT ${manual_files} DEPENDS weft ${sources} VERBATIM
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/manual/make_manual.py $<TARGET_FILE:weft> ${made})

install(FILES ${made}/weft.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/weft.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME weft)
install(FILES ${made}/weft.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks for a package's files elsewhere than for those installed by hand.
install(FILES ${made}/_weft DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions COMPONENT by_hand)
install(FILES ${made}/_weft DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions COMPONENT deb EXCLUDE_FROM_ALL)
