\ The subproblem of stage 1, sound variant, with H = 14.
\ Row r5 is the paper's (5), and so on. i is a stage, j < l are jobs, k is a machine.
\ C(i,j): when j ends. X(i,j,k): j is on k. W(i,j,l): one machine. Y(i,j,l): l goes first.
\ job 1: "Table"
\ job 2: "Chair"
\ stage 1: "Cut"
\   machine 1: "Saw A"
\   machine 2: "Saw B"
\ File written by HiGHS .lp file handler
min
 obj: +0.5 C(1,1) +0.25 C(1,2) 
st
 r2(1,1): +1 X(1,1,1) +1 X(1,1,2) = +1
 r2(1,2): +1 X(1,2,1) +1 X(1,2,2) = +1
 r5(1,1,2): +1 C(1,1) -4 X(1,1,1) -6 X(1,1,2) -1 C(1,2) -14 Y(1,1,2) >= -14
 r6(1,1,2): -1 C(1,1) +1 C(1,2) -3 X(1,2,1) -2 X(1,2,2) +14 Y(1,1,2) -14 W(1,1,2) >= -14
 r7(1,1,2,1): -1 X(1,1,1) -1 X(1,2,1) +1 W(1,1,2) >= -1
 r7(1,1,2,2): -1 X(1,1,2) -1 X(1,2,2) +1 W(1,1,2) >= -1
 r3(1,1): +1 C(1,1) -4 X(1,1,1) -6 X(1,1,2) >= +0
 r3(1,2): +1 C(1,2) -3 X(1,2,1) -2 X(1,2,2) >= +0
 r20_25(1,1,2,1): -1 X(1,1,1) -1 X(1,2,1) -1 Y(1,1,2) >= -2
 r20_25(1,2,1,2): -1 X(1,1,2) -1 X(1,2,2) +1 Y(1,1,2) >= -1
bounds
 C(1,1) <= 14
 X(1,1,1) <= 1
 X(1,1,2) <= 1
 C(1,2) <= 14
 X(1,2,1) <= 1
 X(1,2,2) <= 1
 Y(1,1,2) <= 1
 W(1,1,2) <= 1
binary
 X(1,1,1)
 X(1,1,2)
 X(1,2,1)
 X(1,2,2)
 Y(1,1,2)
 W(1,1,2)
end
