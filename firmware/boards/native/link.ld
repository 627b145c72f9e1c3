/* One block of code at address 0, to be copied anywhere. Anything that would need relocating is an error. */
SECTIONS {
  .text 0 : { *(.text*) *(.rodata*) . = ALIGN(4); }
  memory = .;
  .unwanted : { *(.data*) *(.bss*) *(.got*) }
  /DISCARD/ : { *(.ARM.*) *(.comment) }
}
ASSERT(SIZEOF(.unwanted) == 0, "the native code must have no data of its own")
