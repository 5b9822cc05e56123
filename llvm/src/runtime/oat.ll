; The routines that the Oat course's compilers call, under the course's names.

define i8* @oat_malloc(i64 %size) {
entry:
  %block = call i8* @keiko.new(i64 %size)
  ret i8* %block
}

define i8* @oat_alloc_array(i64 %length) {
entry:
  %array = call i8* @keiko.new_vector(i64 %length, i64 8)
  ret i8* %array
}

define void @oat_assert_not_null(i8* %pointer) {
entry:
  call void @keiko.check_null(i8* %pointer, i32 0)
  ret void
}

define void @oat_assert_array_length(i64* %array, i64 %index) {
entry:
  %pointer = bitcast i64* %array to i8*
  call void @keiko.check_null(i8* %pointer, i32 0)
  %length = load i64, i64* %array
  call void @keiko.check_index(i64 %index, i64 %length, i32 0)
  ret void
}

define i8* @array_of_string(i8* %string) {
entry:
  %array = call i8* @keiko.vector_of_string(i8* %string)
  ret i8* %array
}

define i8* @string_of_array(i8* %array) {
entry:
  %string = call i8* @keiko.string_of_vector(i8* %array)
  ret i8* %string
}

define i64 @length_of_string(i8* %string) {
entry:
  %length = call i64 @strlen(i8* %string)
  ret i64 %length
}

define i8* @string_of_int(i64 %number) {
entry:
  %string = call i8* @keiko.string_of_long(i64 %number)
  ret i8* %string
}

define i8* @string_cat(i8* %left, i8* %right) {
entry:
  %string = call i8* @keiko.string_concat(i8* %left, i8* %right)
  ret i8* %string
}

define void @print_string(i8* %string) {
entry:
  call void @keiko.print_string(i8* %string, i32 -1)
  ret void
}

define void @print_int(i64 %number) {
entry:
  call void @keiko.print_long(i64 %number)
  ret void
}

define void @print_bool(i1 %truth) {
entry:
  %word = select i1 %truth, i8* $"true", i8* $"false"
  call void @print_string(i8* %word)
  ret void
}

; The two ways into a student's code. Its result is the exit status.

define void @keiko.enter_program(i8* %code) {
entry:
  %program = bitcast i8* %code to i64 (i64, i8*)*
  %count = load i32, i32* @keiko.argc
  %argc = zext i32 %count to i64
  %argv = call i8* @keiko.arguments()
  %result = call i64 %program(i64 %argc, i8* %argv)
  %status = trunc i64 %result to i32
  call void @keiko.exit(i32 %status)
  unreachable
}

define void @keiko.enter_main(i8* %code) {
entry:
  %main = bitcast i8* %code to i32 (i64, i8**)*
  %count = load i32, i32* @keiko.argc
  %argc = zext i32 %count to i64
  %argv = load i8**, i8*** @keiko.argv
  %status = call i32 %main(i64 %argc, i8** %argv)
  call void @keiko.exit(i32 %status)
  unreachable
}
