begin
  loop
    loop print 1; exit end;
    loop print 2; loop exit end; exit; print 3 end;
    print 4; exit
  end;
  loop print 5; exit end;
  newline
end.

(*<<
 1 2 4 5
>>*)
