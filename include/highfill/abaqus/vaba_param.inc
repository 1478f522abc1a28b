      implicit real*8(a-h,o-z)
      parameter (j_sys_Dimension=2)
      parameter (n_vec_Length=136)
      parameter (maxblk=n_vec_Length)
