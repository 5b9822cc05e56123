proc greet();
begin print_char('h'); print_char('i'); newline() end;

begin
  greet(); greet()
end.

(*<<
hi
hi
>>*)
