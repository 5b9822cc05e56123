begin
  loop x := 1; exit; print y end;
  print x
end.

(*<<
accept
>>*)
