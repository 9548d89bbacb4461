\ The subproblem of stage 2, sound variant, with H = 14.
\ Row r5 is the paper's (5), and so on. i is a stage, j < l are jobs, k is a machine.
\ C(i,j): when j ends. X(i,j,k): j is on k. W(i,j,l): one machine. Y(i,j,l): l goes first.
\ job 1: "Table"
\ job 2: "Chair"
\ stage 2: "Sand"
\   machine 1: "Belt"
\ File written by HiGHS .lp file handler
min
 obj: -0.375 C(2,1) +1.5 X(2,1,1) +0.125 C(2,2) +1 X(2,2,1) 
st
 r2(2,1): +1 X(2,1,1) = +1
 r2(2,2): +1 X(2,2,1) = +1
 r5(2,1,2): +1 C(2,1) -3 X(2,1,1) -1 C(2,2) -14 Y(2,1,2) >= -14
 r6(2,1,2): -1 C(2,1) +1 C(2,2) -4 X(2,2,1) +14 Y(2,1,2) -14 W(2,1,2) >= -14
 r7(2,1,2,1): -1 X(2,1,1) -1 X(2,2,1) +1 W(2,1,2) >= -1
 r3(2,1): +1 C(2,1) -3 X(2,1,1) >= +0
 r3(2,2): +1 C(2,2) -4 X(2,2,1) >= +0
 r20_25(2,2,1,1): -1 X(2,1,1) -1 X(2,2,1) +1 Y(2,1,2) >= -1
bounds
 C(2,1) <= 14
 X(2,1,1) <= 1
 C(2,2) <= 14
 X(2,2,1) <= 1
 Y(2,1,2) <= 1
 W(2,1,2) <= 1
binary
 X(2,1,1)
 X(2,2,1)
 Y(2,1,2)
 W(2,1,2)
end
